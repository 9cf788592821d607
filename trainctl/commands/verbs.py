"""What each verb does."""

import shlex
from pathlib import Path

from trainctl.commands import comparison, runner, sweep
from trainctl.commands.sweep_folder import SweepFolder
from trainctl.config.arguments import Arguments
from trainctl.config.composition import Composer
from trainctl.config.options import Options
from trainctl.config.overrides import parse
from trainctl.errors import InputError
from trainctl.runs import lookup
from trainctl.runs.console import complain, say, shortened
from trainctl.runs.folder import OUTPUTS, RunFolder, claim_folder
from trainctl.runs.store import Store
from trainctl.values import Config


def _options(arguments: Arguments, source: Path | None) -> Options:
    """A stored run's own `--config-dir` serves again, since its algorithm's module may lie there."""
    earlier = RunFolder(source).record().get("config_dir") if source else None
    return Options(arguments.config_dir or (Path(earlier) if earlier and Path(earlier).is_dir() else None))


def _stored(arguments: Arguments, source: Path | None) -> Config | None:
    """A reference taken from a run's folder brings that run's section, unless the user names one."""
    if source is not None:
        return RunFolder(source).runnable_config()
    given = {override.key_or_group: override.value() for override in map(parse, arguments.overrides)}
    reference = given.get("task.reference")
    if isinstance(reference, str) and "section" not in given:
        folder = Path(reference).expanduser().absolute().parent
        if (folder / "run.json").is_file():
            return {"section": RunFolder(folder).runnable_config()["section"]}
    return None


def _resume(arguments: Arguments) -> None:
    if extra := arguments.overrides + arguments.flags + ["run="] * bool(arguments.run):
        raise InputError(f"resume= goes on with the run's own config, so it takes no {extra[0]}. Drop that.")
    path = lookup.find(str(arguments.resume))
    (runner.resume if (path / "run.json").exists() else sweep.resume)(path, Path.cwd(), arguments.config_dir)


def run(verb: runner.Verb, words: list[str]) -> None:
    arguments = Arguments.split(words)
    if arguments.resume is not None:
        _resume(arguments)
        return
    if arguments.run is not None and verb == "train":
        raise InputError("run= names a policy to evaluate. Use trainctl eval run=RUN, or trainctl train resume=RUN.")
    source = None if arguments.run is None else lookup.find_run(arguments.run)
    options = _options(arguments, source)
    options.warn_of_hidden_files()
    composer = Composer(options, _stored(arguments, source))
    request = runner.Request(
        verb, shlex.join(["trainctl", verb, *words]), Path.cwd(), options, Store.of(Path.cwd()), source
    )
    if arguments.only_shows:
        composer.launch(lambda _: None, arguments.overrides + arguments.flags)
    elif arguments.sweeping:
        sweep.start(request, composer, arguments)
    else:
        runner.start(request, composer.compose(arguments.overrides))


def compare(words: list[str]) -> None:
    places = [word.partition("=")[2] for word in words if word.startswith("output_dir=")]
    references = [word for word in words if not word.startswith("output_dir=")]
    if not references:
        raise InputError("there is nothing to compare. Name runs or a sweep: trainctl compare RUN RUN")
    runs: list[RunFolder] = []
    for path in dict.fromkeys(map(lookup.find, references)):
        runs += [RunFolder(path)] if (path / "run.json").exists() else SweepFolder(path).runs()
    finished = [run for run in dict.fromkeys(runs) if run.record()["status"] == "finished"]
    if not finished:
        raise InputError("none of these runs has finished. Go on with one: trainctl train resume=RUN")
    for run in runs:
        if run not in finished:
            complain("warning", f"{shortened(run.path)} is {run.record()['status']}, and is left out.")
    wanted = Path(places[-1]).expanduser().absolute() if places else None
    for path in comparison.summarise(finished, claim_folder(wanted, Path.cwd() / OUTPUTS, "compare")):
        say(f"Wrote {shortened(path)}")


def export(words: list[str]) -> None:
    from trainctl.commands.export import export

    arguments = Arguments.split(words)
    if arguments.run is None or arguments.overrides:
        raise InputError("trainctl export takes one run and nothing else: trainctl export run=RUN")
    path = lookup.find_run(arguments.run)
    export(path, _options(arguments, path))
