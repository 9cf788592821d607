"""The tutorial's pictures, from its own commands."""

import re
import shlex
import shutil
from pathlib import Path

from trainctl import cli

RUNS, PAGE = Path("outputs/tutorial"), Path("docs/tutorial.md")
PICTURES = {"line.png": "line/line.png", "optimal.png": "optimal/speed.png", "trade_off.png": "sweep/trade_off.png"}


def tables() -> dict[str, str]:
    shutil.rmtree(RUNS, ignore_errors=True)
    for command in re.findall(r"^trainctl (.*)", PAGE.read_text(encoding="utf-8"), re.MULTILINE):
        if command != "ui" and cli.run(shlex.split(command)):
            raise RuntimeError(f"trainctl {command} failed")
    for name, source in PICTURES.items():
        shutil.copy(RUNS / source, PAGE.with_suffix("") / name)
    return {}
