"""A sweep's folder, with a run folder for each job, and its parent run in MLflow."""

import contextlib
import shlex
import shutil
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from trainctl.commands.comparison import summarise
from trainctl.errors import InputWarning, ResultWarning
from trainctl.runs.console import say, shortened
from trainctl.runs.folder import RunFolder
from trainctl.runs.storage import FORMAT_VERSION, check_version, read_json, write_json
from trainctl.runs.store import FOLDER_TAG, Store, StoreError, reaching


@dataclass(frozen=True)
class SweepFolder:
    path: Path

    def record(self) -> dict[str, Any]:
        record = read_json(self.path / "sweep.json")
        check_version(self.path / "sweep.json", record.get("format_version"))
        return record

    def create(self, record: dict[str, Any]) -> None:
        write_json(self.path / "sweep.json", {"format_version": FORMAT_VERSION, "status": "running", **record})

    def update(self, **changes: Any) -> None:
        write_json(self.path / "sweep.json", self.record() | changes)

    def runs(self) -> list[RunFolder]:
        folders = [path.parent for path in self.path.glob("*/run.json") if path.parent.name.isdigit()]
        return [RunFolder(path) for path in sorted(folders, key=lambda path: int(path.name))]

    def finished(self) -> list[RunFolder]:
        return [run for run in self.runs() if run.record()["status"] == "finished"]

    def failures(self) -> list[dict[str, Any]]:
        return [read_json(path) for path in sorted(self.path.glob("*.failed.json"))]

    def _warn(self, error: StoreError) -> None:
        command = f"trainctl train {shlex.quote(f'resume={self.path}')}"
        warnings.warn(
            f"{error}. The sweep is kept in its folder. To log it later: {command}", InputWarning, stacklevel=2
        )

    def open_parent(self, store: Store) -> str | None:
        record = self.record()
        try:
            with reaching(store):
                if not store.has_run(record.get("mlflow_run_id")):
                    tags = {
                        FOLDER_TAG: str(self.path),
                        "trainctl.command": record["command"],
                        "mlflow.source.name": "trainctl sweep",
                    }
                    self.update(
                        mlflow_run_id=store.create_run(record["task"], record["name"], tags), mlflow_uri=str(store)
                    )
                    store.log_parameters(self.record()["mlflow_run_id"], record["swept"])
        except StoreError as error:
            self._warn(error)
            return None
        return self.record()["mlflow_run_id"]

    def discard(self, store: Store) -> None:
        """For a sweep none of whose jobs could start. Its folder was free when it was claimed."""
        with contextlib.suppress(StoreError), reaching(store):
            store.client.delete_run(self.record()["mlflow_run_id"])
        shutil.rmtree(self.path / ".submitit", ignore_errors=True)
        for path in self.path.glob("[!.]*"):
            path.unlink()
        with contextlib.suppress(OSError):
            self.path.rmdir()

    def close(self, store: Store, status: str) -> None:
        """Summarise the finished jobs, in the terminal and in the parent run."""
        self.update(status=status)
        files = summarise(self.finished(), self.path)
        say(f"Folder   {shortened(self.path)}")
        self._log(store, status, files)
        for run in self.finished():
            for concern in run.concerns():
                job = f"job {run.path.name} ({run.record()['name']})"
                warnings.warn(f"{job}: {concern.message}", ResultWarning, stacklevel=2)

    def _log(self, store: Store, status: str, files: list[Path]) -> None:
        if (parent_id := self.open_parent(store)) is None:
            return
        try:
            with reaching(store):
                store.log_files(parent_id, self.path, [*files, self.path / "sweep.json"])
                counts = {"jobs_finished": len(self.finished()), "jobs_failed": len(self.failures())}
                for name, count in counts.items():
                    store.client.log_metric(parent_id, name, count)
                store.set_status(parent_id, status)
            say(f"MLflow   run {parent_id}; to open it: trainctl ui")
        except StoreError as error:
            self._warn(error)
