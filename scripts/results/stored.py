"""Stored policies under other conditions."""

from collections.abc import Sequence

from scripts.common import restricted
from scripts.results.benchmarks import benchmark_stored, runs_of, runs_row, suite
from scripts.results.driven import HEADER
from scripts.results.lines import DISTURBED
from scripts.results.restricted import on_the_eight
from scripts.results.tools import table
from trainctl.runs.result import Run

DRAWS = 4


def afterwards(name: str, section: Sequence[str], policies: Sequence[Run]) -> Run:
    """The policies that learned one section, on that section under each condition."""
    time_s = policies[0].config["section"]["trip_time_s"]
    conditions = {
        "3% less time": [f"section.trip_time_s={0.97 * time_s}"],
        "12% more time": [f"section.trip_time_s={1.12 * time_s}"],
        "retimed by +8 s at 15 s": ["task.retime_at_s=15", "task.retime_by_s=8"],
        "disturbed": [*DISTURBED, f"task.runs={DRAWS}"],
    }
    cases = {condition: [*section, *words] for condition, words in conditions.items()}
    return benchmark_stored(suite(f"{name}_afterwards", cases), policies)


def tables() -> dict[str, str]:
    of_seed_0 = [policy for policy in on_the_eight("ston").jobs if policy.config["seed"] == 0]
    results = [
        afterwards(name, words, [policy]) for (name, words), policy in zip(restricted().items(), of_seed_0, strict=True)
    ]
    rows = [
        runs_row(condition, [run for result in results for run in runs_of(result, condition)])
        for condition in results[0].table("cases")["case"].unique()
    ]
    return {"stored": table(HEADER, rows)}
