"""The MLflow store. It holds a copy of what run folders hold, so a run outlives the loss of it.

Importing MLflow takes as long as a short run, so that waits until the store is first used.
"""

import contextlib
import getpass
import itertools
import logging
import os
import re
import time
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple
from urllib.parse import quote

import numpy as np
from filelock import FileLock

from trainctl.errors import warn
from trainctl.runs.folder import OUTPUTS, as_filename
from trainctl.runs.glossary import experiment_description
from trainctl.runs.names import as_keys
from trainctl.runs.relocation import ARTIFACTS, BUSY_TIMEOUT_S, relocate
from trainctl.tasks.learning_curves import History

if TYPE_CHECKING:
    from mlflow import MlflowClient
    from mlflow.entities import Experiment, Run

DESCRIPTION_TAG = "mlflow.note.content"
PARENT_TAG = "mlflow.parentRunId"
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


def sqlite_uri(path: Path) -> str:
    return SQLITE + re.sub(r"[%?]", lambda mark: quote(mark[0]), str(path))


def without_password(text: str) -> str:
    return re.sub(r"(://)[^/@\s]+@", r"\1", text)


def _milliseconds(moment: str | None) -> int:
    return int(1000 * (datetime.fromisoformat(moment).timestamp() if moment else time.time()))


def _user() -> dict[str, str]:
    with contextlib.suppress(KeyError, OSError):  # a container's user may have no name
        return {"mlflow.user": os.environ.get("MLFLOW_TRACKING_USERNAME") or getpass.getuser()}
    return {}


def _pages(search: Callable[..., Any]) -> Iterator[Any]:
    yield (page := search())
    while page.token:
        yield (page := search(page_token=page.token))


class Dataset(NamedTuple):
    name: str
    digest: str
    source_type: str
    source: str  # JSON
    context: str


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
        return cls(f"{SQLITE}{path}" if uri else sqlite_uri(path))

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
            if (path := self.path) is None:
                return MlflowClient(self.uri)
            # MLflow keeps one connection for each URI, even to a file that a notebook's user has since deleted.
            _creations[self.uri] += not path.exists()
            timeout = f"?timeout={BUSY_TIMEOUT_S + _creations[self.uri]}" * ("?" not in self.uri)
            client = MlflowClient(self.uri + timeout)
            relocate(path)
            return client

    def _experiment(self, name: str) -> "Experiment":
        """Created if it is new."""
        client = self.client
        from mlflow.exceptions import MlflowException

        with self._exclusive:
            if experiment := client.get_experiment_by_name(name):
                return experiment
            if artifacts := self.path and self.path.parent / ARTIFACTS / as_filename(name):
                artifacts.mkdir(parents=True, exist_ok=True)  # `relocate` goes by it
            tags = {"mlflow.experimentKind": "custom_model_development"}  # or the UI opens on traces
            try:
                location = artifacts.as_uri() if artifacts else None
                return client.get_experiment(client.create_experiment(name, location, tags))
            except MlflowException:
                if experiment := client.get_experiment_by_name(name):  # another machine was quicker
                    return experiment
                raise

    def _experiment_by_id(self, experiment_id: str) -> "Experiment | None":
        client = self.client
        from mlflow.exceptions import MlflowException

        try:
            if (experiment := client.get_experiment(experiment_id)).lifecycle_stage == "active":
                return experiment
        except MlflowException as error:
            if error.error_code not in ("RESOURCE_DOES_NOT_EXIST", "INVALID_PARAMETER_VALUE"):
                raise
        warn(f"MLFLOW_EXPERIMENT_ID={experiment_id} has no effect: {self} has no such experiment, or it is deleted.")
        return None

    def create_run(self, task: str, record: Mapping[str, Any], tags: Mapping[str, str]) -> str:
        """`record` is that of run.json or sweep.json.

        A deleted experiment stays deleted but keeps its name, so the next is `name (2)`.
        """
        name = record.get("mlflow_experiment") or task
        names = itertools.chain([name], (f"{name} ({copy})" for copy in itertools.count(2)))
        wanted = None if record.get("mlflow_experiment") else record.get("mlflow_experiment_id")
        experiment = (self._experiment_by_id(wanted) if wanted else None) or next(
            found for found in map(self._experiment, names) if found.lifecycle_stage == "active"
        )
        if DESCRIPTION_TAG not in experiment.tags:
            description = experiment_description(task)[:MAX_TAG_LENGTH]
            self.client.set_experiment_tag(experiment.experiment_id, DESCRIPTION_TAG, description)
        return self.client.create_run(
            experiment.experiment_id,
            _milliseconds(record.get("started")),
            {key: value[:MAX_TAG_LENGTH] for key, value in {**_user(), **tags}.items()},
            record["name"][:MAX_NAME_LENGTH],
        ).info.run_id

    def run(self, run_id: str | None) -> "Run | None":
        """None if it was never there, or is deleted."""
        if not run_id:
            return None
        client = self.client
        from mlflow.exceptions import MlflowException

        try:
            run = client.get_run(run_id)
        except MlflowException as error:
            if error.error_code == "RESOURCE_DOES_NOT_EXIST":
                return None
            raise
        return run if run.info.lifecycle_stage == "active" else None

    def newest(self, query: str, count: int | None = None) -> list["Run"]:
        """Return the runs that match, or the last `count` of them, from every experiment, newest first."""
        runs: list[Run] = []
        for experiments in filter(None, _pages(self.client.search_experiments)):
            search = partial(self.client.search_runs, [experiment.experiment_id for experiment in experiments], query)
            runs += search(max_results=count) if count else itertools.chain.from_iterable(_pages(search))
        return sorted(runs, key=lambda run: -run.info.start_time)[:count]

    def children(self, run_id: str) -> list["Run"]:
        """Oldest first. A sweep may span tasks, and so experiments."""
        return self.newest(f"tags.{PARENT_TAG} = '{run_id}'")[::-1]

    def last_steps(self, run_id: str) -> dict[str, int]:
        """How far each metric's curve is logged."""
        names = self.client.get_run(run_id).data.metrics
        return {name: self._last_step(run_id, name) for name in names}

    def _last_step(self, run_id: str, name: str) -> int:
        return max(point.step for point in self.client.get_metric_history(run_id, name))

    def set_parent(self, run_id: str | None, parent_id: str) -> None:
        if (run := self.run(run_id)) and run.data.tags.get(PARENT_TAG) != parent_id:
            self.set_tags(run.info.run_id, {PARENT_TAG: parent_id})

    def set_tags(self, run_id: str, tags: Mapping[str, str]) -> None:
        for key, value in tags.items():
            self.client.set_tag(run_id, key, value[:MAX_TAG_LENGTH], synchronous=True)

    def log_parameters(self, run_id: str, parameters: Mapping[str, Any]) -> None:
        logged = self.client.get_run(run_id).data.params
        from mlflow.entities import Param

        texts = {key: str(parameters[name])[:MAX_PARAMETER_LENGTH] for name, key in as_keys(parameters).items()}
        new = [Param(key, text) for key, text in texts.items() if key not in logged]
        self.client.log_batch(run_id, params=new, synchronous=True)

    def log_history(self, run_id: str, history: History, last_steps: dict[str, int]) -> None:
        """Log the points after `last_steps`, and move those on."""
        client, now = self.client, _milliseconds(None)
        from mlflow.entities import Metric

        points = [
            Metric(name, float(value), now, int(step))
            for name, curve in history.items()
            for step, value in zip(*curve, strict=True)
            if step > last_steps.get(name, -1)
        ]
        client.log_batch(run_id, metrics=points, synchronous=True)
        last_steps.update({point.key: point.step for point in points})

    def log_final(self, run_id: str, metrics: Mapping[str, float]) -> None:
        """MLflow shows a metric's value at its highest step, so one that it has with another value gets a step more."""
        shown, final = self.client.get_run(run_id).data.metrics, {}
        for name, key in as_keys(metrics).items():
            if key not in shown:
                final[key] = [0], [metrics[name]]
            elif not np.isclose(shown[key], np.nan_to_num(metrics[name], nan=np.nan), 0, 0, equal_nan=True):
                final[key] = [self._last_step(run_id, key) + 1], [metrics[name]]
        self.log_history(run_id, final, {})

    def log_dataset(self, run_id: str, dataset: Dataset) -> None:
        client = self.client
        from mlflow import entities

        entity = entities.Dataset(dataset.name, dataset.digest, dataset.source_type, dataset.source)
        context = entities.InputTag("mlflow.data.context", dataset.context)
        client.log_inputs(run_id, [entities.DatasetInput(entity, [context])])

    def set_status(self, run_id: str, status: str, ended: str | None = None) -> None:
        """`status` is in lower case, as in run.json. A run that has it already keeps its end time."""
        if self.client.get_run(run_id).info.status == status.upper():
            return
        if status == "running":
            self.client.update_run(run_id, status=status.upper())
        else:
            self.client.set_terminated(run_id, status.upper(), _milliseconds(ended))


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
