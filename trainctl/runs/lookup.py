"""From what a user calls a run, a folder or an MLflow run id, to its folder."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from trainctl.errors import InputError, warn
from trainctl.runs.artifacts import download_files
from trainctl.runs.console import shortened
from trainctl.runs.folder import OUTPUTS, RunFolder
from trainctl.runs.relocation import FOLDER_TAG
from trainctl.runs.storage import check_version, read_json
from trainctl.runs.store import Store, StoreError, reaching
from trainctl.runs.sweep_folder import SweepFolder
from trainctl.values import input_files

RECORDS = ("run.json", "sweep.json")


def record_of(folder: Path) -> dict[str, Any]:
    """Of a run or a sweep. Empty if the folder is neither."""
    for path in (folder / name for name in RECORDS):
        if path.is_file():
            check_version(path, (record := read_json(path)).get("format_version"))
            return record
    return {}


def is_run_id(reference: str) -> bool:
    return bool(re.fullmatch(r"[0-9a-f]{32}", reference)) and not record_of(Path(reference))


def _restore_input_names(run: RunFolder) -> None:
    """Up to format 4, a server was given an input's name only as far as a `#` or a `?`."""
    for key, source in input_files(run.config()).items():
        if (cut := run.path / "inputs" / key / re.split("[#?]", source.name)[0]).is_file():
            cut.replace(cut.with_name(source.name))


def _download(store: Store, run_id: str, copy: Path) -> None:
    """A sweep comes with its jobs. A copy that is there is kept, since the user may have resumed it."""
    if record_of(copy).get("status") != "finished":
        download_files(store, run_id, copy)
        if (copy / "run.json").exists():
            _restore_input_names(RunFolder(copy))
    for child in store.children(run_id) if (copy / "sweep.json").exists() else ():
        name = re.split(r"[/\\]", child.data.tags.get(FOLDER_TAG, ""))[-1]
        _download(store, child.info.run_id, copy / (name if name.isdigit() else child.info.run_id))


def _by_id(run_id: str) -> Path:
    """The run's own folder if it is still there; otherwise a copy from the store."""
    store = Store.of(Path.cwd())
    try:
        with reaching(store):
            run = store.run(run_id) if store.exists else None
        if run is None or FOLDER_TAG not in run.data.tags:
            raise InputError(f"{store} has no trainctl run with the id {run_id}. Check the id and MLFLOW_TRACKING_URI.")
        if record_of(folder := Path(run.data.tags[FOLDER_TAG])).get("mlflow_run_id") == run_id:
            return folder
        copy = Path.cwd() / OUTPUTS / "downloads" / run_id
        with reaching(store):
            _download(store, run_id, copy)
    except StoreError as error:
        raise InputError(f"{error}. Name the run's folder instead of its id.") from None
    if record_of(copy).get("mlflow_run_id") != run_id:
        raise InputError(f"run {run_id} is no longer in {folder}, and the store has no copy. Name its folder.")
    return copy


def find(reference: str) -> Path:
    """The folder of a run or a sweep."""
    if record_of(path := Path(reference).expanduser().absolute()):
        return path
    if is_run_id(reference):
        return _by_id(reference)
    raise InputError(f"{reference} is not a run: it has no run.json. Give one run's folder or its MLflow run id.")


def find_run(reference: str) -> Path:
    path = find(reference)
    if not (path / "run.json").is_file():
        raise InputError(f"{reference} is a sweep. Name one of the runs in its folder.")
    return path


def finished_runs(paths: Iterable[Path]) -> list[RunFolder]:
    """Return those of these runs, and of these sweeps' jobs, that have finished. The others are warned of."""
    found = ([RunFolder(path)] if (path / "run.json").is_file() else SweepFolder(path).runs() for path in paths)
    statuses = {run: run.record()["status"] for runs in found for run in runs}
    if "finished" not in statuses.values():
        raise InputError("none of these runs has finished. Go on with one: trainctl train resume=RUN")
    for run, status in statuses.items():
        if status != "finished":
            warn(f"{shortened(run.path)} is {status}, and is left out.")
    return [run for run, status in statuses.items() if status == "finished"]


def find_runs(references: str) -> list[Path]:
    """The runs of `run=RUN,RUN,…`, where a sweep stands for its jobs. A single folder's name may hold a comma."""
    parts = [references] if record_of(Path(references).expanduser()) else references.split(",")
    runs: list[Path] = []
    for path in [find(part.strip(" '\"")) for part in parts]:
        runs += [path] if (path / "run.json").is_file() else [job.path for job in finished_runs([path])]
    if len({run.resolve() for run in runs}) < len(runs):
        raise InputError(f"run={references} names a run twice, which would narrow its interval. Name each once.")
    return runs
