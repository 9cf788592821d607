import re
import runpy
import shlex
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LAYERS = {
    "railway": set(),
    "learning": set(),
    "tasks": {"railway", "learning"},
    "runs": {"railway", "learning", "tasks"},
}


@pytest.mark.parametrize("page", ["extending.md", "own-data.md"])
def test_the_pages_examples_run(trainctl, page):
    """A block after a line `path`: is saved there. Python files at the top level, and commands, are run."""
    ran = 0
    for name, kind, code in re.findall(
        r"(?:`(\S+)`:\n\n)?```(\w+)\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL
    ):
        if name:
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(code, encoding="utf-8")
            if kind == "python" and "/" not in name:
                runpy.run_path(name)
        for line in code.splitlines() if kind == "sh" else ():
            result = trainctl(*shlex.split(line, comments=True)[1:])
            assert result.status == 0, result.err
            ran += 1
    assert ran >= 3


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_one_way(layer):
    for path in (ROOT / "trainctl" / layer).rglob("*.py"):
        imported = set(
            re.findall(r"^\s*(?:from|import) (?:trainctl\.)?(\w+)", path.read_text(encoding="utf-8"), re.MULTILINE)
        )
        assert imported & {*LAYERS, "cli"} <= LAYERS[layer] | {layer}, path
        assert layer == "runs" or not imported & {"mlflow", "rich", "hydra", "omegaconf"}, path


def test_the_wheel_lists_every_package():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    found = {".".join(path.parent.relative_to(ROOT).parts) for path in (ROOT / "trainctl").rglob("__init__.py")}
    assert set(listed) == found | {"trainctl.conf"}
