"""The pictures of the README's sweep, and of the six learners' curves."""

import shutil
from pathlib import Path

from trainctl import cli

RUNS = Path("outputs/pictures")
SWEEPS = {
    "trade_off": "reward.late=0 reward.time_error=0.3,0.6,1,2",
    "learning": "algo=ston,stod,itor,td3,sac,ppo algo.decisions=100000 seed=0,1,2",
}


def tables() -> dict[str, str]:
    shutil.rmtree(RUNS, ignore_errors=True)
    for name, words in SWEEPS.items():
        if cli.run(["train", "-m", *words.split(), f"output_dir={RUNS / name}"]):
            raise RuntimeError(f"trainctl train -m {words} failed")
        shutil.copy(RUNS / name / f"{name}.png", "docs")
    return {}
