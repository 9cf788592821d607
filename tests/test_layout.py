import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_the_import_contract_fails_if_a_task_imports_another(tmp_path):
    shutil.copytree(ROOT / "trainctl", tmp_path / "trainctl", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    (tmp_path / "trainctl/tasks/parking/stray.py").write_text("import trainctl.tasks.curves.family\n")
    command = [Path(sys.executable).with_name("lint-imports"), "--no-cache"]
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert result.returncode == 1
    assert "No task imports another BROKEN" in result.stdout and "1 broken" in result.stdout
