"""MLflow stores absolute paths, and has no call to change them. This mends them after a move or a copy."""

import contextlib
import sqlite3
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

ARTIFACTS = "mlartifacts"  # beside the database, with a folder for each experiment
FOLDER_TAG = "trainctl.folder"
BUSY_TIMEOUT_S = 20


def local_folder(uri: str) -> Path | None:
    return Path(url2pathname(urlsplit(uri).path)) if uri.startswith("file:///") else None


def _follow_folders(database: sqlite3.Connection, experiment_id: int, old: Path, new: Path) -> None:
    """Runs that came along are found in their new place."""
    while old.name == new.name != "":
        old, new = old.parent, new.parent
    query = "SELECT run_uuid, value FROM tags JOIN runs USING (run_uuid) WHERE key = ? AND experiment_id = ?"
    for run_id, folder in database.execute(query, (FOLDER_TAG, experiment_id)).fetchall():
        if Path(folder).is_relative_to(old) and (moved := new / Path(folder).relative_to(old)).is_dir():
            database.execute(
                "UPDATE tags SET value = ? WHERE key = ? AND run_uuid = ?", (str(moved), FOLDER_TAG, run_id)
            )


def relocate(path: Path) -> None:
    """Point each experiment whose artifacts came along with the database at `path`, and its runs, to them."""
    with contextlib.closing(sqlite3.connect(path, BUSY_TIMEOUT_S)) as database, database:
        for experiment_id, uri in database.execute(
            "SELECT experiment_id, artifact_location FROM experiments"
        ).fetchall():
            old = local_folder(uri or "")
            if old is None or old.parent.name != ARTIFACTS:
                continue
            new = path.parent / ARTIFACTS / old.name
            is_unused = old.name == str(experiment_id) and not old.exists()  # made in the UI, and still without files
            if not (new.is_dir() or is_unused) or old.resolve() == new.resolve():
                continue
            values = {"old": uri, "new": new.as_uri(), "id": experiment_id}
            database.execute("UPDATE experiments SET artifact_location = :new WHERE experiment_id = :id", values)
            database.execute(
                "UPDATE runs SET artifact_uri = :new || substr(artifact_uri, length(:old) + 1)"
                " WHERE substr(artifact_uri, 1, length(:old) + 1) = :old || '/'",
                values,
            )
            _follow_folders(database, experiment_id, old, new)
