import shutil
import sqlite3
from pathlib import Path

import pytest

from trainctl.runs.store import Store


@pytest.fixture
def stored(request, trainctl, monkeypatch, undrawn):
    """The working folder as a release left it in the test module's `STORED`, with its own MLflow store."""
    monkeypatch.delenv("MLFLOW_TRACKING_URI")
    root = Path.cwd()
    shutil.copytree(request.module.STORED, root, dirs_exist_ok=True)
    for path in root.rglob("*"):
        if path.suffix in (".json", ".yaml", ".sql", ".csv"):
            path.write_text(path.read_text(encoding="utf-8").replace("{ROOT}", str(root)), encoding="utf-8")
    Path("outputs").mkdir()
    with sqlite3.connect("outputs/mlflow.db") as database:
        database.executescript(Path("mlflow.sql").read_text(encoding="utf-8"))
    homes = {
        trainctl.read(path.parent, path.name)["mlflow_run_id"]: path.parent
        for name in ("run.json", "sweep.json")
        for path in root.rglob(name)
    }
    for name in Path("artifacts.txt").read_text().splitlines():
        _, run_id, _, inside = name.split("/", 3)
        (copy := Path("outputs/mlartifacts", name)).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(homes[run_id] / inside, copy)
    return Store.of(root)
