"""What a run records of the code that made it: trainctl's version and commit, and the user's own modules."""

import re
import shutil
import subprocess
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from trainctl.errors import warn
from trainctl.own_code import PACKAGE, loaded_files
from trainctl.values import Config, flattened
from trainctl.version import __version__

CODE = "code"
LIBRARIES = ("torch", "numpy", "numba", "hydra-core", "mlflow", "gymnasium")
_CODE_KEY = re.compile(r"algo\.(function|network|inputs)|reward\.terms\.[^.]+\.function")


def _git(*words: str) -> str:
    command = ["git", "--no-optional-locks", "-C", str(PACKAGE.parent), *words]
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=10).stdout.strip()


@cache
def _checkout() -> dict[str, Any]:
    """A package that was installed or copied into a user's repository has no commit of its own."""
    if (PACKAGE.parent / ".git").exists() and (PACKAGE.parent / "conf/config.yaml").is_file():
        try:
            changes = _git("status", "--porcelain", "--", PACKAGE.name, "conf")
            return {"commit": _git("rev-parse", "HEAD"), "dirty": bool(changes or _git("diff", "HEAD", "--name-only"))}
        except (OSError, subprocess.SubprocessError):
            pass
    return {"commit": None, "dirty": None}


def versions() -> dict[str, Any]:
    """For run.json, and a benchmark's sweep.json."""
    packages = {"trainctl": __version__} | {library: version(library) for library in LIBRARIES}
    return {"version": __version__, **_checkout(), "packages": packages}


def own_modules(config: Config) -> dict[Path, Path]:
    """The source of each of the user's modules that a prepared config names, by its place under `code/`."""
    names = [config["task"].get("_target_"), config["algo"].get("_tasks_", {}).get(config["task"]["name"])]
    for key, value in flattened(config).items():
        if _CODE_KEY.fullmatch(key):
            names += value if isinstance(value, list) else [value]
    files = {module: path for name in names if isinstance(name, str) for module, path in loaded_files(name).items()}
    return {
        Path(*path.parts[-1 - module.count(".") - (path.stem == "__init__") :]): path
        for module, path in files.items()
        if not path.is_relative_to(PACKAGE)
    }


def keep_code(config: Config, folder: Path) -> None:
    """As a record. Nothing is ever imported from there."""
    for place, source in own_modules(config).items():
        (kept := folder / CODE / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, kept)


def warn_of_changed_code(config: Config, folder: Path) -> None:
    for place, source in own_modules(config).items():
        if (
            kept := folder / CODE / place
        ).is_file() and kept.read_bytes().splitlines() != source.read_bytes().splitlines():
            message = f"{source} has changed since the run began, so the policy may not drive as it did."
            warn(f"{message} What it held then is in {kept}.")
