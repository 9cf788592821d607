"""The learners on the paper's section, and a stored policy under other conditions."""

from scripts.common import Quiet, job, restricted
from scripts.results.driven import HEADER, drive, drive_all, row
from scripts.results.lines import DISTURBED
from scripts.results.tools import Metrics, pool, table

STON_SEEDS = 10
OTHERS = {"stod": 3, "itor": 3, "hold_and_coast": 1}
DRAWS = 10
DESCENT = ("section.gradients_permille=[[0,-28],[1150,0]]", "section.trip_time_s=150")


def afterwards(words: list[str]) -> dict[str, list[Metrics]]:
    """Learn once, and drive that policy under each condition."""
    prepared = job("algo=ston", *words)
    weights, time_s = prepared.algo.learn(prepared.problem, Quiet()), prepared.problem.journeys[0].trip_time_s
    conditions = {
        "as learned": [],
        "3% less time": [f"section.trip_time_s={0.97 * time_s}"],
        "12% more time": [f"section.trip_time_s={1.12 * time_s}"],
        "retimed by +8 s at 15 s": ["task.retime_at_s=15", "task.retime_by_s=8"],
        "disturbed": [*DISTURBED, f"task.runs={DRAWS}"],
    }
    return {name: drive("algo=ston", *words, *more, weights=weights) for name, more in conditions.items()}


def seeds_row(label: str, words: list[str], seeds: int) -> list[str]:
    return row(label, drive_all([*words, f"seed={seed}"] for seed in range(seeds)))


def tables() -> dict[str, str]:
    groups = {
        "Rongjing to Wanyuan": list(pool().map(afterwards, [[f"seed={seed}"] for seed in range(STON_SEEDS)])),
        "The eight": list(pool().map(afterwards, restricted().values())),
    }
    stored = [
        row(f"{name}, {condition}", [run for each in found for run in each[condition]], "drawn_optimality_gap_pct")
        for name, found in groups.items()
        for condition in list(found[0])[1:]
    ]
    rows = [row("`ston`", [each["as learned"][0] for each in groups["Rongjing to Wanyuan"]])]
    rows += [seeds_row(f"`{algo}`", [f"algo={algo}"], seeds) for algo, seeds in OTHERS.items()]
    descent = [seeds_row("coasting all the way", ["algo=constant", "algo.command_mps2=0", *DESCENT], 1)]
    descent += [
        seeds_row(f"`{algo}`", [f"algo={algo}", *DESCENT], seeds) for algo, seeds in ({"ston": 3} | OTHERS).items()
    ]
    return {"cruise": table(HEADER, rows), "stored": table(HEADER, stored), "descent": table(HEADER, descent)}
