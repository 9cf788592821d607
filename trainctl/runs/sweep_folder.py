"""A sweep's folder, with a run folder for each job, and its parent run in MLflow."""

import contextlib
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from trainctl.errors import warn
from trainctl.runs.artifacts import log_files
from trainctl.runs.descriptions import JOBS_PAGE, sweep_description
from trainctl.runs.folder import PLACEHOLDERS, RunFolder, now, resume_command
from trainctl.runs.relocation import ARTIFACTS, FOLDER_TAG
from trainctl.runs.storage import FORMAT_VERSION, check_version, read_json, write_json
from trainctl.runs.store import DESCRIPTION_TAG, Store, StoreError, reaching

JOBS_TAG = "trainctl.jobs"  # marks a parent run whose artifacts hold the table of its jobs


def job_number(run: RunFolder) -> int:
    """Format 1 had it only as the folder's name. A run that no job made has none: -1."""
    number = run.record().get("job")
    return number if number is not None else int(run.path.name) if run.path.name.isdigit() else -1


@dataclass(frozen=True)
class SweepFolder:
    path: Path

    @property
    def stop_file(self) -> Path:
        """Tells jobs in other processes to stop, wherever they run."""
        return self.path / ".stop"

    def stop(self, signal_number: int) -> None:
        with contextlib.suppress(FileExistsError), self.stop_file.open("x") as file:
            file.write(str(signal_number))

    def stop_signal(self) -> int | None:
        """The first that reached the sweep or one of its jobs."""
        text = self.stop_file.read_text() if self.stop_file.exists() else ""
        return int(text) if text else None

    def record(self) -> dict[str, Any]:
        record = read_json(self.path / "sweep.json")
        check_version(self.path / "sweep.json", record.get("format_version"))
        return record

    def create(self, record: dict[str, Any]) -> None:
        start = {"format_version": FORMAT_VERSION, "status": "running", "started": now()}
        write_json(self.path / "sweep.json", start | record)

    def update(self, **changes: Any) -> None:
        write_json(self.path / "sweep.json", self.record() | changes)

    def runs(self) -> list[RunFolder]:
        """In the order of their jobs, at whatever depth `hydra.sweep.subdir` put them."""
        runs, folders = [], [self.path]
        while folders:
            for path in folders.pop().iterdir():
                if (path / "run.json").is_file():
                    runs.append(RunFolder(path))
                elif path.is_dir() and path.name not in (ARTIFACTS, ".submitit") and not (path / "sweep.json").exists():
                    folders.append(path)
        return sorted((run for run in runs if job_number(run) >= 0), key=job_number)

    def finished(self) -> list[RunFolder]:
        return [run for run in self.runs() if run.record()["status"] == "finished"]

    def failures(self) -> list[dict[str, Any]]:
        return [read_json(path) for path in sorted(self.path.glob("*.failed.json"))]

    def note_failure(self, failure: dict[str, Any]) -> None:
        with contextlib.suppress(OSError):
            write_json(self.path / f"{failure['job']}.failed.json", failure)

    def reopen(self, keep_failures: bool) -> None:
        """Jobs that failed will be tried again. With `keep_failures`, only those that have a run will."""
        again = {f"{job_number(run)}.failed.json" for run in self.runs()}
        for path in self.path.glob("*.failed.json"):
            if path.name in again or not keep_failures:
                path.unlink()
        self.stop_file.unlink(missing_ok=True)

    def _warn(self, error: StoreError) -> None:
        warn(f"{error}. The sweep is kept in its folder. To log it later: {resume_command(self.path)}")

    def open_parent(self, store: Store) -> str | None:
        record = self.record()
        try:
            with reaching(store):
                if not store.run(record.get("mlflow_run_id")):
                    tags = {
                        FOLDER_TAG: str(self.path),
                        DESCRIPTION_TAG: sweep_description(record),
                        "trainctl.command": record["command"],
                        "mlflow.source.name": "trainctl sweep",
                    }
                    self.update(mlflow_run_id=store.create_run(record["task"], record, tags), mlflow_uri=str(store))
                store.log_parameters(self.record()["mlflow_run_id"], record["swept"])
        except StoreError as error:
            self._warn(error)
            return None
        return self.record()["mlflow_run_id"]

    def _adopt_jobs(self, store: Store, parent_id: str) -> None:
        """Give the parent to the jobs that were logged while the store lacked it."""
        children = {child.info.run_id for child in store.children(parent_id)}
        for run in self.runs():
            if (record := run.record()).get("mlflow_parent_id") != parent_id:
                run.update(mlflow_parent_id=parent_id)
            if record.get("mlflow_run_id") not in children:
                store.set_parent(record.get("mlflow_run_id"), parent_id)

    def discard(self, store: Store) -> None:
        """For a sweep none of whose jobs could start. Its folder was free when it was claimed."""
        with contextlib.suppress(StoreError), reaching(store):
            store.client.delete_run(self.record()["mlflow_run_id"])
        for path in self.path.iterdir():
            if path.is_dir():
                shutil.rmtree(path, ignore_errors=True)
            elif path.name not in PLACEHOLDERS:
                path.unlink()
        with contextlib.suppress(OSError):
            self.path.rmdir()

    def close(self, store: Store, status: str, files: list[Path], metrics: Mapping[str, float]) -> str | None:
        """The parent's id, if all is logged."""
        if not status == self.record()["status"] == "finished":
            self.update(status=status, ended=now())
        for path in self.path.iterdir():
            with contextlib.suppress(OSError):
                path.rmdir()  # Hydra makes a folder even for a job that never starts
        if (parent_id := self.open_parent(store)) is None:
            return None
        try:
            with reaching(store):
                self._adopt_jobs(store, parent_id)
                store.log_final(parent_id, metrics)
                try:
                    log_files(store, parent_id, self.path, [*files, self.path / "sweep.json"])
                    if self.path / JOBS_PAGE in files:
                        store.set_tags(parent_id, {JOBS_TAG: JOBS_PAGE})
                finally:  # files go to a store of their own, which may fail alone
                    store.set_status(parent_id, status, self.record().get("ended"))
        except StoreError as error:
            self._warn(error)
            return None
        return parent_id
