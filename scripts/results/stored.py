"""Stored policies under other conditions."""

from collections.abc import Callable

from scripts.common import restricted
from scripts.results.benchmarks import benchmark_stored, runs_of, runs_row, suite
from scripts.results.driven import HEADER
from scripts.results.lines import DISTURBED
from scripts.results.restricted import on_the_eight
from scripts.results.tools import Metrics, table
from trainctl.runs.result import Run

DRAWS = 4
Conditions = Callable[[float], dict[str, list[str]]]  # the words of each, given the trip time that was learned


def conditions(time_s: float) -> dict[str, list[str]]:
    return {
        "3% less time": [f"section.trip_time_s={0.97 * time_s}"],
        "12% more time": [f"section.trip_time_s={1.12 * time_s}"],
        "retimed by +8 s at 15 s": ["task.retime_at_s=15", "task.retime_by_s=8"],
        "disturbed": [*DISTURBED, f"task.runs={DRAWS}"],
    }


def runs_afterwards(name: str, learned: Run, conditions: Conditions) -> dict[str, list[Metrics]]:
    """By condition, the runs of the policies that this benchmark on the eight sections learned with seed 0."""
    runs: dict[str, list[Metrics]] = {}
    of_seed_0 = [policy for policy in learned.jobs if policy.config["seed"] == 0]
    for (case, section), policy in zip(restricted().items(), of_seed_0, strict=True):
        words = conditions(policy.config["section"]["trip_time_s"])
        cases = {condition: [*section, *own] for condition, own in words.items()}
        result = benchmark_stored(suite(f"{case}_{name}", cases), [policy])
        for condition in cases:
            runs.setdefault(condition, []).extend(runs_of(result, condition))
    return runs


def tables() -> dict[str, str]:
    runs = runs_afterwards("afterwards", on_the_eight("ston"), conditions)
    return {"stored": table(HEADER, [runs_row(*entry) for entry in runs.items()])}
