"""What the reward's weights do, and the README's picture."""

import shutil
from pathlib import Path

from scripts.results.tools import RUNS, folder, over_seeds, spread, table
from trainctl.commands.compare.summary import summarise
from trainctl.runs.folder import RunFolder

WEIGHTS = ("", "reward.energy=3", "reward.energy=30", "reward.comfort=1", "reward.comfort=0")
METRICS = ("energy_index", "trip_time_s", "comfort_index", "optimality_gap_pct")


def tables() -> dict[str, str]:
    commands = [f"train algo=ston {words}".strip() for words in WEIGHTS]
    rows = [
        [f"`{words}`" if words else "defaults", *(spread(over_seeds(command, 3), name) for name in METRICS)]
        for words, command in zip(WEIGHTS, commands, strict=True)
    ]
    summarise([RunFolder(folder(f"{command} seed={seed}")) for command in commands for seed in range(3)], RUNS)
    shutil.copy(RUNS / "trade_off.png", Path("docs/trade_off.png"))
    shutil.copy(folder(f"{commands[0]} seed=0") / "speed.png", Path("docs/speed.png"))
    return {"weights": table(("Weights", "Energy index, J/kg", "Trip time, s", "Comfort index", "Gap, %"), rows)}
