"""A run's files in MLflow."""

import contextlib
import re
import shutil
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from trainctl.runs.folder import OUTPUTS
from trainctl.runs.names import for_a_server, from_a_server
from trainctl.runs.relocation import ARTIFACTS, local_folder
from trainctl.runs.store import Store


def served_folder(database: Path) -> Path:
    """Where a server that is started in the project's folder keeps what has an `mlflow-artifacts:` location."""
    return (database.parents[1] if database.parent.name == OUTPUTS else database.parent) / ARTIFACTS


def folder_at(store: Store, uri: str) -> Path | None:
    """Return the folder of this artifact location, if it lies on this machine.

    The client cannot resolve a server's location without that server, and remembers a folder from before a move.
    """
    if store.path and (served := re.fullmatch("mlflow-artifacts:/([^/].*)", uri)):
        return served_folder(store.path) / served[1]
    return local_folder(uri)


def _copy(root: Path, paths: Sequence[Path], into: Path, renamed: Callable[[str], str]) -> None:
    for path in filter(Path.is_file, paths):
        (copy := into / renamed(path.relative_to(root).as_posix())).parent.mkdir(parents=True, exist_ok=True)
        with contextlib.suppress(shutil.SameFileError):
            shutil.copyfile(path, copy)


def log_files(store: Store, run_id: str, root: Path, paths: Sequence[Path]) -> None:
    uri = store.client.get_run(run_id).info.artifact_uri
    if folder := folder_at(store, uri):
        _copy(root, paths, folder, str if local_folder(uri) else for_a_server)
        return
    with tempfile.TemporaryDirectory() as staged:
        _copy(root, paths, Path(staged), for_a_server)
        store.client.log_artifacts(run_id, staged)


def download_files(store: Store, run_id: str, into: Path) -> None:
    into.mkdir(parents=True, exist_ok=True)
    uri = store.client.get_run(run_id).info.artifact_uri
    with tempfile.TemporaryDirectory() as staged:
        folder = folder_at(store, uri) or Path(store.client.download_artifacts(run_id, "", staged))
        _copy(folder, [*folder.rglob("*")], into, str if local_folder(uri) else from_a_server)
