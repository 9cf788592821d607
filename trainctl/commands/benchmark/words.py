"""A benchmark's words, sorted by what they are for."""

from dataclasses import dataclass
from typing import Annotated, Any

from trainctl.config.arguments import Arguments
from trainctl.config.builder import convert
from trainctl.config.options import DEFAULT_SUITE, Options
from trainctl.config.overrides import for_hydra, key_of, parse
from trainctl.config.suite import is_cases_key
from trainctl.config.sweep_plan import count_jobs, swept_values
from trainctl.errors import InputError, suggest
from trainctl.legacy.earlier_learners import TASK_DEFAULTS
from trainctl.ranges import Count, Range

TASK = "cruise"
OWN_KEYS = ("suite", "algo", "seed", "keep_runs", "batches")
ENTRANTS_GROUPS = ("algo", "reward", "device")
SHIELD_KEYS = ("task.shield", "task.safe_speed_beta")  # an entrant may set these, and so may a case
LAUNCH_KEYS = ("output_dir", "experiment_name")
FIXED_BY_THE_BENCHMARK = ("hydra/sweeper", "hydra.sweeper", "hydra.sweep.subdir", "hydra.mode")
Seed = Annotated[int, Range(0, 2**62)]


def _values(options: Options, word: str, kind: Any) -> list[Any]:
    """One, or those of a sweep."""
    override, key = for_hydra(word, sweeping=True), key_of(word)
    if parse(override).is_interval_sweep():
        raise InputError(f"{word} is no list. List the values, as in seed=0,1,2.")
    count_jobs(choices := swept_values(options, [override]))
    texts = choices.get(override, [override.partition("=")[2]])
    values = [convert(kind, int(text) if text.isdecimal() else parse(f"{key}={text}").value(), key) for text in texts]
    if len(set(values)) < len(values):
        raise InputError(f"{word} has a value twice. Give each once.")
    return values


def _single(word: str, remedy: str = "Give one.") -> Any:
    if (override := parse(for_hydra(word, sweeping=True))).is_sweep_override():
        raise InputError(f"{word} gives several values, but a benchmark varies only algo and seed. {remedy}")
    return override.value()


def _is_for_the_sweep(key: str) -> bool:
    return key in LAUNCH_KEYS or (key.startswith("hydra") and not key.startswith(FIXED_BY_THE_BENCHMARK))


def _check_experiment(word: str, options: Options) -> None:
    """One that sets only the reward leaves the cases as they are."""
    name = str(_single(word))
    if beyond := sorted(options.keys_of("experiment", name) - {"reward", "_task_"}):
        raise InputError(
            f"{word} sets {beyond[0]}, but a benchmark takes only an experiment that sets reward alone. "
            "Put the conditions in a suite of your own, and an algorithm's keys in a file under algo/."
        )


def _check_for_entrants(word: str) -> None:
    if (key := key_of(word)) == "task":
        raise InputError(f"{word} has no benchmark. Only task={TASK} has; drop it.")
    if is_cases_key(key) and key not in SHIELD_KEYS:
        raise InputError(f"{word} would change the suite's cases. Drop it, or write a suite of your own.")
    if key.partition(".")[0] not in ENTRANTS_GROUPS and key not in (*TASK_DEFAULTS, *SHIELD_KEYS):
        known = (*OWN_KEYS, *ENTRANTS_GROUPS[1:], *LAUNCH_KEYS, "run", "resume", "hydra/launcher")
        raise InputError(f"{key} is not a key of a benchmark. {suggest(key, known)}")
    _single(word, "For each value, write a file under algo/ that extends the option.")


@dataclass(frozen=True)
class Words:
    suite: str
    algos: list[str]  # empty if none is named, as is the next
    seeds: list[int]
    keep_runs: bool
    batches: int | None
    entrants: list[str]  # overrides for every entrant
    launch: list[str]  # for the sweep, as typed

    @classmethod
    def of(cls, arguments: Arguments, options: Options) -> "Words":
        if arguments.only_shows:
            raise InputError("--cfg, --info and --hydra-help show one run's config. Use them with trainctl eval.")
        own, entrants, launch = {}, [], []
        for word in arguments.words:
            override = for_hydra(word, sweeping=True)
            if (key := key_of(word)) in OWN_KEYS:
                if word.startswith("~"):
                    raise InputError(f"{word} deletes a key that a benchmark needs. Drop it.")
                own[key] = word
            elif _is_for_the_sweep(key):
                _single(word)
                launch.append(word)
            elif key == "experiment":
                _check_experiment(word, options)
                entrants.append(override)
            elif word != f"task={TASK}":
                _check_for_entrants(word)
                entrants.append(override)
        return cls(
            str(_single(own.get("suite", f"suite={DEFAULT_SUITE}"))),
            _values(options, own["algo"], str) if "algo" in own else [],
            _values(options, own["seed"], Seed) if "seed" in own else [],
            convert(bool, _single(own.get("keep_runs", "keep_runs=false")), "keep_runs"),
            convert(Count | None, _single(own.get("batches", "batches=null")), "batches"),
            entrants,
            launch,
        )
