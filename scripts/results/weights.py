"""What the reward's weights do, and the README's picture."""

import shutil
from pathlib import Path

from scripts.results.benchmarks import runs_of
from scripts.results.cruise import STON_SEEDS, on_one_section
from scripts.results.tools import RUNS, spread, table
from trainctl.commands.compare.summary import summarise
from trainctl.runs.folder import RunFolder

SEEDS = 3
WEIGHTS = ("reward.energy=3", "reward.energy=30", "reward.comfort=1", "reward.comfort=0")
METRICS = ("energy_index", "trip_time_s", "comfort_index", "optimality_gap_pct")


def tables() -> dict[str, str]:
    results = {"defaults": on_one_section("ston", STON_SEEDS)}  # of which the first seeds serve here
    results |= {f"`{words}`": on_one_section(f"ston {words}", SEEDS) for words in WEIGHTS}
    rows = [[label, *(spread(runs_of(result)[:SEEDS], name) for name in METRICS)] for label, result in results.items()]
    runs = [RunFolder(run.folder) for result in results.values() for run in result.jobs[:SEEDS]]
    summarise(runs, RUNS)
    shutil.copy(RUNS / "trade_off.png", Path("docs/trade_off.png"))
    shutil.copy(runs[0].path / "speed.png", Path("docs/speed.png"))
    return {"weights": table(("Weights", "Energy index, J/kg", "Trip time, s", "Comfort index", "Gap, %"), rows)}
