"""From what a user calls a run, a folder or an MLflow run id, to its folder."""

import re
from pathlib import Path

from trainctl.errors import InputError
from trainctl.runs.folder import OUTPUTS
from trainctl.runs.storage import read_json
from trainctl.runs.store import FOLDER_TAG, Store, StoreError, reaching

RECORDS = ("run.json", "sweep.json")


def _is_home_of(folder: Path, run_id: str) -> bool:
    return any(
        (folder / name).is_file() and read_json(folder / name).get("mlflow_run_id") == run_id for name in RECORDS
    )


def _by_id(run_id: str) -> Path:
    """The run's own folder if it is still there; otherwise a copy from the store."""
    store = Store.of(Path.cwd())
    try:
        with reaching(store):
            known = (store.path is None or store.path.exists()) and store.has_run(run_id)
            tags = store.client.get_run(run_id).data.tags if known else {}
        if FOLDER_TAG not in tags:
            raise InputError(f"{store} has no trainctl run with the id {run_id}. Check the id and MLFLOW_TRACKING_URI.")
        if _is_home_of(folder := Path(tags[FOLDER_TAG]), run_id):
            return folder
        copy = Path.cwd() / OUTPUTS / "downloads" / run_id
        with reaching(store):
            copy.mkdir(parents=True, exist_ok=True)
            store.client.download_artifacts(run_id, "", str(copy))
    except StoreError as error:
        raise InputError(f"{error}. Name the run's folder instead of its id.") from None
    if not _is_home_of(copy, run_id):
        raise InputError(f"run {run_id} is no longer in {folder}, and the store has no copy. Name its folder.")
    return copy


def find(reference: str) -> Path:
    """The folder of a run or a sweep."""
    path = Path(reference).expanduser().absolute()
    if any((path / name).is_file() for name in RECORDS):
        return path
    if re.fullmatch(r"[0-9a-f]{32}", reference):
        return _by_id(reference)
    raise InputError(f"{reference} is not a run: it has no run.json. Give one run's folder or its MLflow run id.")


def find_run(reference: str) -> Path:
    path = find(reference)
    if not (path / "run.json").is_file():
        raise InputError(f"{reference} is a sweep. Name one of the runs in its folder.")
    return path
