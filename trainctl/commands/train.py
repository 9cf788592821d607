"""`trainctl train` and `trainctl eval`: a run, a sweep, or the rest of a stopped one."""

import shlex
from collections.abc import Callable, Sequence
from dataclasses import replace
from os import PathLike, fspath
from pathlib import Path

from trainctl.commands import runner
from trainctl.commands.request import Request, Verb, options_of
from trainctl.config.arguments import Arguments
from trainctl.config.composition import RUN_KEY
from trainctl.config.single_run import SingleRun
from trainctl.config.sweep_plan import is_launchers
from trainctl.errors import InputError
from trainctl.runs import lookup
from trainctl.runs.folder import RunFolder
from trainctl.runs.provenance import pointing_to_code
from trainctl.runs.result import Run
from trainctl.runs.store import Store


def resume(arguments: Arguments) -> Path:
    path = lookup.find(str(arguments.resume))
    is_run = (path / "run.json").exists()
    launcher = [word for word in arguments.words if not is_run and is_launchers(word)]
    extra = [word for word in arguments.words if word not in launcher] + list(arguments.flags)
    if extra or arguments.run:
        word = extra[0] if extra else "run="
        raise InputError(f"resume= goes on with the run's own config, so it takes no {word}. Drop that.")
    if is_run:
        run = RunFolder(path)
        with pointing_to_code(path):
            runner.resume(Request.continuing(run.record(), arguments.config_dir), run)
    elif lookup.record_of(path).get("verb") == "benchmark":
        from trainctl.commands.benchmark import launch

        launch.resume(path, arguments.config_dir, launcher)
    else:
        from trainctl.commands.sweep import verb as sweep

        sweep.resume(path, arguments.config_dir, launcher)
    return path


def _sources(arguments: Arguments) -> list[Path]:
    """Return the stored runs to evaluate."""
    if arguments.run is None:
        return []
    runs = lookup.find_runs(arguments.run)
    if len(runs) > 1 and not arguments.sweeping:
        raise InputError(f"run={arguments.run} is a sweep, or several runs. Name one run, or add -m to evaluate each.")
    return runs


def _start(request: Request, arguments: Arguments) -> Path | None:
    composer = request.composer(arguments.words)
    if arguments.only_shows:
        from trainctl.config.inspection import inspect

        inspect(composer, arguments)
        return None
    if single := SingleRun.of(composer, arguments):
        return runner.start(request, single.values, as_job=single.as_job).path
    from trainctl.commands.sweep import verb as sweep

    return sweep.start(request, composer, arguments)


def run(verb: Verb, words: list[str]) -> Path | None:
    """The folder of the run or the sweep; None if a flag asked only to see the config."""
    arguments = Arguments.split(words)
    if arguments.resume is not None:
        return resume(arguments)
    if arguments.run is not None and verb == "train":
        raise InputError("run= names a policy to evaluate. Use trainctl eval run=RUN, or trainctl train resume=RUN.")
    options, sources = options_of(arguments.config_dir, _sources(arguments))
    command, here = shlex.join(["trainctl", verb, *words]), Path.cwd()
    request = Request(verb, command, here, options, Store.of(here), next(iter(sources), None))
    if len(sources) > 1:
        request = replace(request, sources={request.relative(run): own for run, own in sources.items()})
        arguments.words.insert(0, f"++{RUN_KEY}={','.join(map(str, range(len(sources))))}")
    with pointing_to_code(request.source):
        return _start(request, arguments)


def train(words: list[str]) -> Path | None:
    return run("train", words)


def evaluate(words: list[str]) -> Path | None:
    return run("eval", words)


def result_of(
    verb: Callable[[list[str]], Path | None], words: Sequence[str], config_dir: str | PathLike[str] | None
) -> Run:
    """For a Python caller."""
    for word in words:
        if not isinstance(word, str):
            raise InputError(f"{word!r} is not a word of the command line. Pass each as a string, such as 'seed=3'.")
    if Arguments.split(list(words)).only_shows:
        raise InputError("--cfg, --info and --hydra-help make no run. Use them on the command line.")
    folder = verb([*words, *([] if config_dir is None else ["--config-dir", fspath(config_dir)])])
    assert folder is not None
    return Run(folder)
