"""The MLflow store. It holds a copy of what run folders hold, so a run outlives the loss of it."""

import contextlib
import logging
import os
import re
import time
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

from filelock import FileLock

from trainctl.runs.folder import OUTPUTS, History

if TYPE_CHECKING:
    from mlflow import MlflowClient

FOLDER_TAG = "trainctl.folder"
CONCERNS_TAG = "trainctl.concerns"  # their kinds, or "none"
SQLITE = "sqlite:///"
ENVIRONMENT = {
    "MLFLOW_DISABLE_TELEMETRY": "true",
    "MLFLOW_MODEL_CATALOG_URI": "",  # or the server fetches a price list of language models
    "MLFLOW_DISABLE_AGENT_HINT": "1",
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true",
    "MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR": "false",
    # MLflow's own defaults would hold a run for minutes when the server is gone.
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "2",
    "MLFLOW_HTTP_REQUEST_BACKOFF_FACTOR": "1",
    "MLFLOW_HTTP_REQUEST_TIMEOUT": "20",
}
MAX_PARAMETER_LENGTH = 6000


def set_environment() -> None:
    for name, value in ENVIRONMENT.items():
        os.environ.setdefault(name, value)


def without_password(text: str) -> str:
    return re.sub(r"(://)[^/@\s]+@", r"\1", text)


@dataclass(frozen=True)
class Store:
    uri: str

    @classmethod
    def of(cls, working_folder: Path) -> "Store":
        """`MLFLOW_TRACKING_URI`, or the embedded store. A relative SQLite path is made absolute."""
        uri = os.environ.get("MLFLOW_TRACKING_URI")
        if uri and not uri.startswith(SQLITE):
            return cls(uri)
        path = working_folder / (uri.removeprefix(SQLITE) if uri else f"{OUTPUTS}/mlflow.db")
        return cls(SQLITE + (str(path) if uri else re.sub(r"[%?]", lambda mark: quote(mark[0]), str(path))))

    @classmethod
    def resuming(cls, earlier_uri: str | None, working_folder: Path) -> "Store":
        """The store that a run began in, unless that is gone or the user names another."""
        earlier = cls(earlier_uri) if earlier_uri and not os.environ.get("MLFLOW_TRACKING_URI") else None
        return earlier if earlier and (earlier.path is None or earlier.path.exists()) else cls.of(working_folder)

    @property
    def path(self) -> Path | None:
        """The database's file, if the store is embedded."""
        from sqlalchemy.engine import make_url

        return Path(make_url(self.uri).database or "") if self.uri.startswith(SQLITE) else None

    def __str__(self) -> str:
        return without_password(self.uri)

    def __getstate__(self) -> dict[str, str]:
        return {"uri": self.uri}  # a sweep's jobs open their own clients

    def _exclusive(self) -> contextlib.AbstractContextManager[Any]:
        """Processes that create one SQLite store at once die in its migration."""
        if (path := self.path) is None:
            return contextlib.nullcontext()
        path.parent.mkdir(parents=True, exist_ok=True)
        return FileLock(path.with_name(f".{path.name}.lock"))

    @cached_property
    def client(self) -> "MlflowClient":
        set_environment()
        from mlflow import MlflowClient

        for name in ("mlflow", "alembic", "urllib3"):
            logging.getLogger(name).setLevel(logging.CRITICAL)  # what fails is reported as an exception
        with self._exclusive(), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return MlflowClient(self.uri)

    def _experiment_id(self, name: str) -> str:
        from mlflow.exceptions import MlflowException

        client, path = self.client, self.path
        with self._exclusive():
            if client.get_experiment_by_name(name) is None:
                location = (path.parent / "mlartifacts" / name).as_uri() if path else None
                try:
                    client.create_experiment(name, location, {"mlflow.experimentKind": "custom_model_development"})
                except MlflowException:
                    if client.get_experiment_by_name(name) is None:  # or else another machine was quicker
                        raise
            experiment: Any = client.get_experiment_by_name(name)
            if experiment.lifecycle_stage != "active":
                client.restore_experiment(experiment.experiment_id)
        return experiment.experiment_id

    def has_run(self, run_id: str | None) -> bool:
        from mlflow.exceptions import MlflowException

        try:
            return run_id is not None and self.client.get_run(run_id).info.lifecycle_stage == "active"
        except MlflowException as error:
            if error.error_code == "RESOURCE_DOES_NOT_EXIST":
                return False
            raise

    def create_run(self, experiment: str, name: str, tags: Mapping[str, str]) -> str:
        return self.client.create_run(self._experiment_id(experiment), tags=dict(tags), run_name=name[:250]).info.run_id

    def log_parameters(self, run_id: str, parameters: Mapping[str, Any]) -> None:
        from mlflow.entities import Param

        logged = self.client.get_run(run_id).data.params
        new = [Param(key, str(value)[:MAX_PARAMETER_LENGTH]) for key, value in parameters.items() if key not in logged]
        self.client.log_batch(run_id, params=new)

    def last_steps(self, run_id: str) -> dict[str, int]:
        """How far each metric's curve is logged."""
        names = self.client.get_run(run_id).data.metrics
        return {name: max(point.step for point in self.client.get_metric_history(run_id, name)) for name in names}

    def log_history(self, run_id: str, history: History, last_steps: dict[str, int]) -> None:
        """Log the points after `last_steps`, and move those on."""
        from mlflow.entities import Metric

        now = int(1000 * time.time())
        points = [
            Metric(name, float(value), now, step)
            for name, curve in history.items()
            for step, value in zip(*curve, strict=True)
            if step > last_steps.get(name, -1)
        ]
        if points:
            self.client.log_batch(run_id, metrics=points)
        last_steps.update({point.key: point.step for point in points})

    def log_files(self, run_id: str, root: Path, paths: Sequence[Path]) -> None:
        for path in paths:
            self.client.log_artifact(
                run_id, str(path), None if path.parent == root else path.parent.relative_to(root).as_posix()
            )

    def set_status(self, run_id: str, status: str) -> None:
        if status == "running":
            self.client.update_run(run_id, status="RUNNING")
        else:
            self.client.set_terminated(run_id, status.upper())


class StoreError(RuntimeError):
    """The store cannot be reached or written."""


@contextlib.contextmanager
def reaching(store: Store) -> Iterator[None]:
    """MLflow passes on the errors of SQLAlchemy, requests and whichever artifact store is in use."""
    try:
        yield
    except Exception as error:
        reason = re.search(r"Connection refused|timed out|No space left on device|disk is full", str(error))
        shown = reason[0] if reason else without_password(str(error)).partition("\n")[0][:200]
        raise StoreError(f"MLflow at {store} failed ({shown})") from error
