"""A run's files in MLflow."""

import contextlib
import re
import shutil
from collections.abc import Sequence
from pathlib import Path

from trainctl.runs.folder import OUTPUTS
from trainctl.runs.relocation import ARTIFACTS, local_folder
from trainctl.runs.store import Store


def served_folder(database: Path) -> Path:
    """Where a server that is started in the project's folder keeps what has an `mlflow-artifacts:` location."""
    return (database.parents[1] if database.parent.name == OUTPUTS else database.parent) / ARTIFACTS


def _folder(store: Store, run_id: str) -> Path | None:
    """If the files lie on this machine.

    The client cannot resolve a server's location without that server, and remembers a folder from before a move.
    """
    uri = store.client.get_run(run_id).info.artifact_uri
    if store.path and (served := re.fullmatch("mlflow-artifacts:/([^/].*)", uri)):
        return served_folder(store.path) / served[1]
    return local_folder(uri)


def log_files(store: Store, run_id: str, root: Path, paths: Sequence[Path]) -> None:
    folder = _folder(store, run_id)
    for path in paths:
        if folder is None:
            inside = None if path.parent == root else path.parent.relative_to(root).as_posix()
            store.client.log_artifact(run_id, str(path), inside)
        else:
            (copy := folder / path.relative_to(root)).parent.mkdir(parents=True, exist_ok=True)
            with contextlib.suppress(shutil.SameFileError):
                shutil.copyfile(path, copy)


def download_files(store: Store, run_id: str, into: Path) -> None:
    into.mkdir(parents=True, exist_ok=True)
    if (folder := _folder(store, run_id)) is None:
        store.client.download_artifacts(run_id, "", str(into))
    elif folder.is_dir():
        shutil.copytree(folder, into, dirs_exist_ok=True)
