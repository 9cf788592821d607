"""The MLflow store. It holds a copy of what run folders hold, so a run outlives the loss of it."""

import contextlib
import itertools
import logging
import os
import re
import time
import warnings
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

from filelock import FileLock

from trainctl.runs.folder import OUTPUTS, History, as_filename
from trainctl.runs.glossary import experiment_description
from trainctl.runs.ledgers.client import ClientLedger, LoggedRun, Point
from trainctl.runs.ledgers.relocation import ARTIFACTS, relocate
from trainctl.runs.ledgers.sqlite import BUSY_TIMEOUT_S, SqliteLedger, has_known_schema

if TYPE_CHECKING:
    from mlflow import MlflowClient

SQLITE = "sqlite:///"
ENVIRONMENT = {
    "MLFLOW_DISABLE_TELEMETRY": "true",
    "MLFLOW_MODEL_CATALOG_URI": "",  # or the server fetches a price list of language models
    "MLFLOW_DISABLE_AGENT_HINT": "1",
    "MLFLOW_CONFIGURE_LOGGING": "false",  # which closes every log handler in the process
    "MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT": "true",
    "MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR": "false",
    # MLflow's own defaults would hold a run for minutes when the server is gone.
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "1",
    "MLFLOW_HTTP_REQUEST_BACKOFF_FACTOR": "1",
    "MLFLOW_HTTP_REQUEST_TIMEOUT": "7",
}
QUIET_LOGGERS = ("mlflow", "alembic", "urllib3")  # what fails is reported as an exception
REST_AFTER_TIMEOUT_S = 300
MAX_NAME_LENGTH = 250
MAX_PARAMETER_LENGTH = 6000
MAX_TAG_LENGTH = 5000
_creations: Counter[str] = Counter()  # of each embedded store, by this process


def set_environment() -> None:
    for name, value in ENVIRONMENT.items():
        os.environ.setdefault(name, value)


def without_password(text: str) -> str:
    return re.sub(r"(://)[^/@\s]+@", r"\1", text)


def _milliseconds(moment: str | None) -> int:
    return int(1000 * (datetime.fromisoformat(moment).timestamp() if moment else time.time()))


@dataclass
class Store:
    uri: str
    timed_out_at: float = field(default=0.0, compare=False)

    @classmethod
    def of(cls, working_folder: Path) -> "Store":
        """`MLFLOW_TRACKING_URI`, or the embedded store. A relative SQLite path is made absolute."""
        uri = os.environ.get("MLFLOW_TRACKING_URI")
        if uri and not uri.startswith(SQLITE):
            return cls(uri)
        path = working_folder / (uri.removeprefix(SQLITE) if uri else f"{OUTPUTS}/mlflow.db")
        return cls(SQLITE + (str(path) if uri else re.sub(r"[%?]", lambda mark: quote(mark[0]), str(path))))

    @classmethod
    def holding(cls, record: Mapping[str, Any], working_folder: Path) -> "Store":
        """The store that a run or sweep began in, unless that is gone, was copied here, or the user names another."""
        here, uri = cls.of(working_folder), record.get("mlflow_uri")
        if not uri or uri == here.uri or os.environ.get("MLFLOW_TRACKING_URI") or not cls(uri).exists:
            return here
        with contextlib.suppress(StoreError), reaching(here):
            if here.exists and here.run(record.get("mlflow_run_id")):
                return here
        return cls(uri)

    @property
    def path(self) -> Path | None:
        """The database's file, if the store is embedded."""
        if not self.uri.startswith(SQLITE):
            return None
        if not re.search("[%?]", self.uri):
            return Path(self.uri.removeprefix(SQLITE))
        from sqlalchemy.engine import make_url

        return Path(make_url(self.uri).database or "")

    @property
    def exists(self) -> bool:
        return self.path is None or self.path.exists()

    def __str__(self) -> str:
        return without_password(self.uri)

    def __reduce__(self) -> tuple[type, tuple[str, float]]:
        return Store, (self.uri, self.timed_out_at)  # a sweep's jobs open their own clients

    @cached_property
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

        for name in QUIET_LOGGERS:
            logging.getLogger(name).setLevel(logging.CRITICAL)
        with self._exclusive, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if self.path is None or "?" in self.uri:
                return MlflowClient(self.uri)
            # MLflow keeps one connection for each URI, even to a file that a notebook's user has since deleted.
            _creations[self.uri] += not self.path.exists()
            return MlflowClient(f"{self.uri}?timeout={BUSY_TIMEOUT_S + _creations[self.uri]}")

    @cached_property
    def ledger(self) -> ClientLedger:
        path = self.path
        with self._exclusive:
            if path is None or not has_known_schema(path):
                self.client  # noqa: B018  which creates a store that is new
            if path is not None:
                relocate(path)
        is_known = path is not None and has_known_schema(path)
        return SqliteLedger(lambda: self.client, path) if path and is_known else ClientLedger(lambda: self.client)

    def _experiment_id(self, name: str, task: str) -> str:
        """A deleted experiment stays deleted but keeps its name, so the next is `name (2)`."""
        ledger, names = self.ledger, itertools.chain([name], (f"{name} ({copy})" for copy in itertools.count(2)))
        with self._exclusive:
            while not (experiment := ledger.experiment(name := next(names))) or not experiment.active:
                if experiment is None:
                    artifacts = self.path and self.path.parent / ARTIFACTS / as_filename(name)
                    if artifacts:
                        artifacts.mkdir(parents=True, exist_ok=True)  # `relocate` goes by it
                    ledger.create_experiment(name, artifacts)
                    names = itertools.chain([name], names)
        if not experiment.described:
            ledger.describe_experiment(experiment.id, experiment_description(task)[:MAX_TAG_LENGTH])
        return experiment.id

    def run(self, run_id: str | None) -> LoggedRun | None:
        return self.ledger.run(run_id) if run_id else None

    def create_run(self, task: str, record: Mapping[str, Any], tags: Mapping[str, str]) -> str:
        """`record` is that of run.json or sweep.json."""
        return self.ledger.create_run(
            self._experiment_id(record.get("mlflow_experiment") or task, task),
            record["name"][:MAX_NAME_LENGTH],
            _milliseconds(record.get("started")),
            {key: value[:MAX_TAG_LENGTH] for key, value in tags.items()},
        )

    def set_tags(self, run_id: str, tags: Mapping[str, str]) -> None:
        for key, value in tags.items():
            self.ledger.set_tag(run_id, key, value[:MAX_TAG_LENGTH])

    def log_parameters(self, run_id: str, parameters: Mapping[str, Any]) -> None:
        logged = run.parameters if (run := self.run(run_id)) else ()
        if new := {key: str(value)[:MAX_PARAMETER_LENGTH] for key, value in parameters.items() if key not in logged}:
            self.ledger.log_parameters(run_id, new)

    def log_history(self, run_id: str, history: History, last_steps: dict[str, int]) -> None:
        """Log the points after `last_steps`, and move those on."""
        now = _milliseconds(None)
        points = [
            Point(name, float(value), now, int(step))
            for name, curve in history.items()
            for step, value in zip(*curve, strict=True)
            if step > last_steps.get(name, -1)
        ]
        if points:
            self.ledger.log_points(run_id, points)
        last_steps.update({point.name: point.step for point in points})

    def set_status(self, run_id: str, status: str, ended: str | None = None) -> None:
        """A run that has this status already keeps its end time."""
        if (run := self.run(run_id)) and run.status != status:
            self.ledger.set_status(run_id, status, None if status == "running" else _milliseconds(ended))


class StoreError(RuntimeError):
    """The store cannot be reached or written."""


@contextlib.contextmanager
def reaching(store: Store) -> Iterator[None]:
    """MLflow passes on the errors of SQLAlchemy, requests and whichever artifact store is in use."""
    if time.time() < store.timed_out_at + REST_AFTER_TIMEOUT_S:
        raise StoreError(f"MLflow at {store} failed (timed out)")
    try:
        yield
    except Exception as error:
        reason = re.search(r"Connection refused|timed out|No space left on device|disk is full", str(error))
        shown = reason[0] if reason else without_password(str(error)).partition("\n")[0][:200]
        if shown == "timed out":
            store.timed_out_at = time.time()
        raise StoreError(f"MLflow at {store} failed ({shown})") from error
