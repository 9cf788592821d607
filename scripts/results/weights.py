"""What the reward's weights do, and the README's picture."""

import shutil
from pathlib import Path

from scripts.results.benchmarks import benchmark, runs_of, suite
from scripts.results.tools import spread, table
from trainctl.runs.result import Run

SEEDS = 3
WEIGHTS = ("reward.energy=30", "reward.comfort=1")
METRICS = ("energy_index", "trip_time_s", "comfort_index", "optimality_gap_pct")


def on_one_section(entrant: str) -> Run:
    return benchmark(suite("one_section", {"rongjing": ["section=rongjing_wanyuan"]}), entrant, SEEDS, keep_runs=True)


def tables() -> dict[str, str]:
    results = {"defaults": on_one_section("ston")}
    results |= {f"`{words}`": on_one_section(f"ston {words}") for words in WEIGHTS}
    rows = [[label, *(spread(runs_of(result), name) for name in METRICS)] for label, result in results.items()]
    shutil.copy(results["defaults"].jobs[0].folder / "speed.png", Path("docs/speed.png"))
    return {"weights": table(("Weights", "Energy index, J/kg", "Trip time, s", "Comfort index", "Gap, %"), rows)}
