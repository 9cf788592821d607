"""Keeps one MLflow run in step with its run folder."""

import shlex
import warnings
from collections.abc import Callable

from trainctl.errors import InputWarning
from trainctl.runs.folder import History, RunFolder
from trainctl.runs.storage import FORMAT_VERSION
from trainctl.runs.store import CONCERNS_TAG, FOLDER_TAG, Store, StoreError, reaching
from trainctl.values import flattened


class Mirror:
    """When the store fails, the user is told once and the run goes on; closing tries once more."""

    def __init__(self, store: Store, folder: RunFolder) -> None:
        self.store, self.folder = store, folder
        self.run_id: str | None = None
        self.failed = False
        self._last_steps: dict[str, int] = {}

    def _attempt(self, action: Callable[[], None]) -> bool:
        try:
            with reaching(self.store):
                action()
        except StoreError as error:
            if not self.failed:
                message = f"{error}. The run is kept in its folder. To log it later: {self.resume_command}"
                warnings.warn(message, InputWarning, stacklevel=2)
            self.failed = True
            return False
        return True

    @property
    def resume_command(self) -> str:
        return f"trainctl train {shlex.quote(f'resume={self.folder.path}')}"

    def _open(self) -> None:
        record, config = self.folder.record(), self.folder.config()
        run_id = record.get("mlflow_run_id")
        if not self.store.has_run(run_id):
            tags = {
                FOLDER_TAG: str(self.folder.path),
                "trainctl.format_version": str(FORMAT_VERSION),
                "trainctl.command": record["command"],
                "mlflow.source.name": f"trainctl {record['verb']}",
            }
            if self.store.has_run(record.get("mlflow_parent_id")):
                tags["mlflow.parentRunId"] = record["mlflow_parent_id"]
            run_id = self.store.create_run(config["task"]["name"], record["name"], tags)
            self.folder.update(mlflow_run_id=run_id, mlflow_uri=str(self.store))
        assert run_id is not None
        self.store.set_status(run_id, "running")
        self.store.log_parameters(run_id, flattened(config))
        self.run_id, self._last_steps = run_id, self.store.last_steps(run_id)

    def open(self) -> None:
        self._attempt(self._open)

    def flush(self, history: History) -> None:
        if (run_id := self.run_id) and not self.failed:
            self._attempt(lambda: self.store.log_history(run_id, history, self._last_steps))

    def close(self, status: str, history: History) -> bool:
        """Whether all of the run is now in the store."""

        def send() -> None:
            if self.failed or self.run_id is None:
                self._open()
            assert self.run_id is not None
            final = self.folder.metrics() if status == "finished" else {}
            self.store.log_history(
                self.run_id, history | {name: ([0], [value]) for name, value in final.items()}, self._last_steps
            )
            if "concerns" in self.folder.record():
                kinds = ",".join(sorted({concern.kind for concern in self.folder.concerns()}))
                self.store.client.set_tag(self.run_id, CONCERNS_TAG, kinds or "none")
            self.store.log_files(self.run_id, self.folder.path, self.folder.artifacts())
            self.store.set_status(self.run_id, status)

        return self._attempt(send)
