"""Keeps one MLflow run in step with its run folder."""

from collections.abc import Callable
from pathlib import Path

from trainctl.errors import RunError, warn
from trainctl.runs.artifacts import log_files
from trainctl.runs.console import shortened
from trainctl.runs.descriptions import run_description, section_dataset
from trainctl.runs.folder import RunFolder, resume_command
from trainctl.runs.glossary import metric_names
from trainctl.runs.names import as_keys
from trainctl.runs.relocation import FOLDER_TAG
from trainctl.runs.storage import FORMAT_VERSION
from trainctl.runs.store import DESCRIPTION_TAG, PARENT_TAG, Store, StoreError, reaching
from trainctl.tasks.learning_curves import DECISIONS, History, over_decisions
from trainctl.values import TERM, flattened

CONCERNS_TAG = "trainctl.concerns"  # their kinds, or "none"
BY_DECISIONS_SINCE = 4  # the format


def still_not_logged(path: Path) -> RunError:
    return RunError(f"{shortened(path)} is finished, but still not logged. Try again when MLflow is back.")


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
                warn(f"{error}. The run is kept in its folder. To log it later: {resume_command(self.folder.path)}")
            self.failed = True
            return False
        return True

    def _open(self) -> None:
        record, config, store = self.folder.record(), self.folder.config(), self.store
        run_id: str = record.get("mlflow_run_id", "")
        if not store.run(run_id):
            tags = {
                FOLDER_TAG: str(self.folder.path),
                "trainctl.format_version": str(FORMAT_VERSION),
                "trainctl.command": record["command"],
                "trainctl.version": record["packages"]["trainctl"],
                **({"mlflow.source.git.commit": record["commit"]} if record.get("commit") else {}),
                "mlflow.source.name": f"trainctl {record['verb']}",
            }
            if store.run(record.get("mlflow_parent_id")):
                tags[PARENT_TAG] = record["mlflow_parent_id"]
            run_id = store.create_run(config["task"]["name"], record, tags)
            self.folder.update(mlflow_run_id=run_id, mlflow_uri=str(store))
        if record["status"] == "running":
            store.set_status(run_id, "running")
            store.set_tags(run_id, {DESCRIPTION_TAG: run_description(self.folder)})
        store.log_parameters(run_id, flattened(config))
        if not record.get("stand_in"):
            store.log_dataset(run_id, section_dataset(self.folder))
        self.run_id, self._last_steps = run_id, store.last_steps(run_id)

    def open(self) -> None:
        """Make the run visible while it works. One that ends without this is logged whole when it is closed."""
        if self.run_id is None and not self.failed:
            self._attempt(self._open)

    def _curves(self, history: History) -> History:
        """Return the curves under keys that MLflow accepts, and that none of the run's final metrics has.

        MLflow's step is a cruise learner's decisions, but for a run that began to log its updates.
        """
        config = self.folder.config()
        task, terms = config["task"]["name"], [TERM + name for name in config.get("reward", {}).get("terms") or ()]
        if task == "cruise" and self.folder.record()["format_version"] >= BY_DECISIONS_SINCE:
            history = {name: over_decisions(curve, history.get(DECISIONS, ([], []))) for name, curve in history.items()}
        return {key: history[name] for name, key in as_keys(history, {*metric_names(task), *terms}).items()}

    def flush(self, history: History) -> None:
        if (run_id := self.run_id) and not self.failed:
            self._attempt(lambda: self.store.log_history(run_id, self._curves(history), self._last_steps))

    def _close(self, status: str, history: History) -> None:
        if self.failed or not self.store.run(self.run_id):
            self._open()
        assert self.run_id is not None
        run_id, store = self.run_id, self.store
        store.log_history(run_id, self._curves(history), self._last_steps)
        if status == "finished":
            store.log_final(run_id, self.folder.metrics())
        try:
            log_files(store, run_id, self.folder.path, self.folder.artifacts())
        finally:  # files go to a store of their own, which may fail alone
            self._conclude(run_id, status)

    def _conclude(self, run_id: str, status: str) -> None:
        record = self.folder.record()
        if (logged := self.store.run(run_id)) and logged.info.status != status.upper():  # or else a user's edits stay
            tags = {DESCRIPTION_TAG: run_description(self.folder)}
            if "concerns" in record:
                tags[CONCERNS_TAG] = ",".join(sorted({concern.kind for concern in self.folder.concerns()})) or "none"
            self.store.set_tags(run_id, tags)
            self.store.set_status(run_id, status, record.get("ended"))

    def close(self, status: str, history: History) -> bool:
        """Whether all of the run is now in the store."""
        return self._attempt(lambda: self._close(status, history))
