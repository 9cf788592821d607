"""The pictures of the tutorial, from its own commands, and of the learning curves."""

import re
import shlex
import shutil
from pathlib import Path

from trainctl import cli

RUNS, PAGE = Path("outputs/tutorial"), Path("docs/tutorial.md")
LEARNERS = "train -m algo=ston,stod,itor,td3,sac,ppo algo.decisions=100000 seed=0,1,2"


def tables() -> dict[str, str]:
    shutil.rmtree(RUNS, ignore_errors=True)
    commands = re.findall(r"^trainctl (.*)", PAGE.read_text(encoding="utf-8"), re.MULTILINE)
    for command in [*commands, f"{LEARNERS} output_dir={RUNS}/learners"]:
        if command != "ui" and cli.run(shlex.split(command)):
            raise RuntimeError(f"trainctl {command} failed")
    for picture in ("sweep/trade_off.png", "learners/learning.png"):
        shutil.copy(RUNS / picture, PAGE.parent)
    return {}
