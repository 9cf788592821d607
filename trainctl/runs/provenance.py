"""What a run records of the code that made it: trainctl's version and commit, and the user's own modules."""

import contextlib
import hashlib
import shlex
import subprocess
from collections.abc import Iterator
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from trainctl.errors import InputError, warn
from trainctl.own_code import MissingModuleError
from trainctl.own_modules import PACKAGE, importer_in_use
from trainctl.runs.storage import write_atomically
from trainctl.version import __version__

CODE = "code"
RESUMED = "resumed-"  # begins the name of a folder in `code/`, as no module's name can
LIBRARIES = ("torch", "numpy", "numba", "hydra-core", "mlflow", "gymnasium")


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


def _digest(content: bytes) -> str:
    """A change of line endings is no change of code."""
    return hashlib.sha256(b"\n".join(content.splitlines())).hexdigest()[:16]


def _kept(folder: Path) -> dict[Path, list[Path]]:
    """Return a run's copies of each module, by its place, from the first that it ran to the last."""
    kept: dict[Path, list[Path]] = {}
    for path in sorted((folder / CODE).rglob("*.py"), key=lambda path: RESUMED in path.relative_to(folder).parts[1]):
        parts = path.relative_to(folder / CODE).parts
        kept.setdefault(Path(*parts[parts[0].startswith(RESUMED) :]), []).append(path)
    return kept


def keep_code(folder: Path) -> None:
    """Copy the user's modules as they were imported. One that changed during a stop is kept in both forms."""
    kept = _kept(folder)
    for place, source in importer_in_use().sources().items():
        copies = kept.get(place, [])
        if _digest(source.content) not in [_digest(copy.read_bytes()) for copy in copies]:
            copy = folder / CODE / (f"{RESUMED}{len(copies)}" if copies else "") / place
            copy.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(copy, source.content)


def code_in_use() -> dict[str, str]:
    """Return a digest of each of the user's modules, by its file."""
    return {str(source.path): _digest(source.content) for source in importer_in_use().sources().values()}


def code_of(folder: Path) -> dict[Path, frozenset[str]]:
    """Return the digests of what a run's modules held, by their place."""
    return {place: frozenset(_digest(copy.read_bytes()) for copy in copies) for place, copies in _kept(folder).items()}


def warn_of_changed_code(folder: Path) -> None:
    """A helper that a function imports only when it is called is looked up in the config folder."""
    importer = importer_in_use()
    imported = importer.sources()
    for place, (kept, *_) in _kept(folder).items():
        path = imported[place].path if place in imported else importer.folder and importer.folder / place
        if path and path.is_file() and _digest(path.read_bytes()) != _digest(kept.read_bytes()):
            message = f"{path} has changed since the run began, so the policy may not drive as it did."
            warn(f"{message} What it held then is in {kept}.")


@contextlib.contextmanager
def pointing_to_code(folder: Path | None) -> Iterator[None]:
    """Within, the error for a missing module also says that this run has a copy of its code."""
    try:
        yield
    except MissingModuleError as error:
        if folder is None or not (folder / CODE).is_dir():
            raise
        remedy = f"The run has a copy of its modules. To use that, add --config-dir {shlex.quote(str(folder / CODE))}"
        raise InputError(f"{error}\n{remedy}") from None
