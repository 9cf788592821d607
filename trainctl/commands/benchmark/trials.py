"""What a benchmark has to do: a trial for each entrant, case and seed, all checked before any is driven."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from trainctl.commands.benchmark.words import SHIELD_KEYS, TASK, Words
from trainctl.commands.compare.settings import settings_of
from trainctl.config.classes import with_lasting_names, with_later_keys
from trainctl.config.composition import Composer
from trainctl.config.job import Job
from trainctl.config.options import Options
from trainctl.config.overrides import check_job_count, key_of
from trainctl.config.suite import Suite
from trainctl.config.variations import Variations
from trainctl.errors import InputError, as_typed, warn
from trainctl.learning.monitor import Weights
from trainctl.legacy.earlier_learners import TASK_DEFAULTS
from trainctl.runs.folder import RunFolder, resume_command
from trainctl.runs.provenance import pointing_to_code, warn_of_changed_code
from trainctl.tasks.cruise.problem import CruiseAlgorithm
from trainctl.values import Config, flattened

# Unless a case has a seed of its own, entrants of different seeds would meet different draws.
CASE_DEFAULTS = ("task.disturbance.seed=0",)


@dataclass(frozen=True)
class Trial:
    """An entrant learns a case, if it has to, and drives it once for each draw of its disturbance."""

    entrant: str
    guided: bool
    case: str
    draws: int
    config: Config
    source: str | None  # the stored run whose policy drives
    shield: str = "full"
    config_dir: str | None = None  # of a stored run, if that is not the benchmark's


@dataclass(frozen=True)
class _Entry:
    """An algorithm with its seeds, or one stored policy."""

    entrant: str
    configs: Variations
    seeds: Sequence[int]
    options: Options
    source: str | None = None
    weights: Weights | None = None


def _stored_names(words: Words, runs: Sequence[RunFolder]) -> list[str]:
    """Name each run's entrant. Each seed of a policy from another library has a file of its own."""
    algos = [with_lasting_names(run.config())["algo"]["name"] for run in runs]
    names = {}
    for algo in dict.fromkeys(algos):
        own = [run for run, name in zip(runs, algos, strict=True) if name == algo]
        for run, setting in zip(own, settings_of(own, ignored=["algo.path"]), strict=True):
            names[run] = " ".join([algo, *setting, *["(stored)"] * (algo in words.algos)])
    return [names[run] for run in runs]


def _stored_entries(words: Words, suite: Suite, sources: Mapping[Path, Options]) -> Iterator[_Entry]:
    runs = [*map(RunFolder, sources)]
    for run in runs:
        if (task := run.config()["task"]["name"]) != TASK:
            raise InputError(f"{run.path} is a run of task={task}. Name one of task={TASK}.")
        if run.record()["status"] != "finished":
            raise InputError(f"{run.path} has not finished. Finish it: {resume_command(run.path)}")
    for run, entrant, options in zip(runs, _stored_names(words, runs), sources.values(), strict=True):
        with pointing_to_code(run.path):
            config = with_later_keys(with_lasting_names(run.runnable_config()), options.config_dir)
        kept, flat = {key: config[key] for key in ("algo", "reward", "device")}, flattened(config)
        guidance = [f"{key}={flat[key]}" for key, usual in TASK_DEFAULTS.items() if flat[key] != usual]
        shield = [f"{key}={flat[key]}" for key in SHIELD_KEYS]
        configs = Variations(
            Composer(options, kept | suite.groups), [f"task={TASK}", *guidance, *shield, *words.entrants]
        )
        yield _Entry(entrant, configs, [config["seed"]], options, str(run.path), run.weights())


def _algo_entries(words: Words, suite: Suite, algos: Sequence[str], options: Options) -> Iterator[_Entry]:
    for algo in algos:
        if TASK not in options.tasks_of(algo):
            fitting = [option for option in options.paths["algo"] if TASK in options.tasks_of(option)]
            raise InputError(f"algo={algo} does not serve task={TASK}. Choose from: {', '.join(fitting)}.")
        overrides = [f"task={TASK}", f"algo='{algo}'", *words.entrants]
        yield _Entry(algo, Variations(Composer(options, suite.groups), overrides), words.seeds or [0], options)


def _trials(entry: _Entry, case: str, words: Sequence[str]) -> Iterator[Trial]:
    configs = [entry.configs.compose([*CASE_DEFAULTS, *words, f"seed={seed}"]) for seed in entry.seeds]
    is_alike = all(config | {"seed": 0} == configs[0] | {"seed": 0} for config in configs)  # no ${seed} in a value
    for config in configs:
        if config is configs[0] or not is_alike:
            job = Job.prepare(config, entry.options)
            job.algo.check(job.known, entry.weights)
            if entry.source or not job.algo.needs_learning:
                job.algo.warn_of_learning_keys()
            if entry.source:
                warn_of_changed_code(Path(entry.source))
        if not isinstance(algo := job.algo, CruiseAlgorithm):
            raise InputError(f"{type(algo).__name__} is no CruiseAlgorithm. Derive it from that class.")
        if entry.source and entry.weights is None and algo.needs_learning:
            raise InputError(f"{entry.source} has lost its policy.safetensors. Restore it, or train anew.")
        shield = job.config["task"].get("shield", "full")
        yield Trial(entry.entrant, algo.is_guided, case, job.problem.runs, config, entry.source, shield)
        if is_alike and not algo.is_random:
            break


def plan_trials(words: Words, suite: Suite, sources: Mapping[Path, Options], options: Options) -> list[Trial]:
    """`sources` are the stored runs, each with the options of its own config folder."""
    algos = words.algos or ([] if sources else [options.default("algo", {"task": TASK})])
    if words.seeds and not algos:
        warn("seed has no effect on stored policies, which keep their own.")
    check_job_count(len(suite.cases) * (len(sources) + len(algos) * len(words.seeds or [0])), "this benchmark")
    trials: list[Trial] = []
    for entry in [*_stored_entries(words, suite, sources), *_algo_entries(words, suite, algos, options)]:
        own_folder = None if entry.options == options else str(entry.options.config_dir or "")
        for case, case_words in suite.cases.items():
            try:
                with (
                    as_typed([*map(key_of, words.entrants)]),
                    pointing_to_code(Path(entry.source) if entry.source else None),
                ):
                    trials += [replace(trial, config_dir=own_folder) for trial in _trials(entry, case, case_words)]
            except InputError as error:
                raise InputError(f"suite={suite.name}, case {case}, with {entry.entrant}: {error}") from None
    return trials
