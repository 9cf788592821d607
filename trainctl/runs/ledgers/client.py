"""Any MLflow store, through MLflow's client."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from mlflow import MlflowClient
    from mlflow.entities import Run

DESCRIPTION_TAG = "mlflow.note.content"
PARENT_TAG = "mlflow.parentRunId"
CONTEXT_TAG = "mlflow.data.context"


class Experiment(NamedTuple):
    id: str
    active: bool
    described: bool


class LoggedRun(NamedTuple):
    id: str
    experiment_id: str
    status: str  # in lower case, as in run.json
    parameters: frozenset[str]
    tags: dict[str, str]


class Point(NamedTuple):
    name: str
    value: float
    time_ms: int
    step: int


class Dataset(NamedTuple):
    name: str
    digest: str
    source_type: str
    source: str  # JSON
    context: str


def _logged(run: "Run") -> LoggedRun:
    info = run.info
    return LoggedRun(info.run_id, info.experiment_id, info.status.lower(), frozenset(run.data.params), run.data.tags)


class ClientLedger:
    def __init__(self, client: Callable[[], "MlflowClient"]) -> None:
        self._client = client  # not yet made, since that imports MLflow

    def experiment(self, name: str) -> Experiment | None:
        if (found := self._client().get_experiment_by_name(name)) is None:
            return None
        return Experiment(found.experiment_id, found.lifecycle_stage == "active", DESCRIPTION_TAG in found.tags)

    def create_experiment(self, name: str, artifacts: Path | None) -> None:
        from mlflow.exceptions import MlflowException

        tags = {"mlflow.experimentKind": "custom_model_development"}  # or the UI opens on traces
        try:
            self._client().create_experiment(name, artifacts.as_uri() if artifacts else None, tags)
        except MlflowException:
            if self.experiment(name) is None:  # or else another machine was quicker
                raise

    def describe_experiment(self, experiment_id: str, text: str) -> None:
        self._client().set_experiment_tag(experiment_id, DESCRIPTION_TAG, text)

    def run(self, run_id: str) -> LoggedRun | None:
        """None if it was never there, or is deleted."""
        from mlflow.exceptions import MlflowException

        try:
            run = self._client().get_run(run_id)
        except MlflowException as error:
            if error.error_code == "RESOURCE_DOES_NOT_EXIST":
                return None
            raise
        return _logged(run) if run.info.lifecycle_stage == "active" else None

    def children(self, run_id: str) -> list[LoggedRun]:
        """Oldest first, from every experiment: a sweep may span tasks."""
        client = self._client()
        experiments = [experiment.experiment_id for experiment in client.search_experiments()]
        search = partial(client.search_runs, experiments, f"tags.{PARENT_TAG} = '{run_id}'", order_by=["start_time"])
        runs = list(page := search())
        while page.token:
            runs += (page := search(page_token=page.token))
        return [*map(_logged, runs)]

    def last_steps(self, run_id: str) -> dict[str, int]:
        """How far each metric's curve is logged."""
        client = self._client()
        names = client.get_run(run_id).data.metrics
        return {name: max(point.step for point in client.get_metric_history(run_id, name)) for name in names}

    def create_run(self, experiment_id: str, name: str, start_ms: int, tags: Mapping[str, str]) -> str:
        return self._client().create_run(experiment_id, start_ms, dict(tags), name).info.run_id

    def log_parameters(self, run_id: str, parameters: Mapping[str, str]) -> None:
        from mlflow.entities import Param

        self._client().log_batch(run_id, params=[Param(*pair) for pair in parameters.items()], synchronous=True)

    def log_points(self, run_id: str, points: Sequence[Point]) -> None:
        from mlflow.entities import Metric

        self._client().log_batch(run_id, metrics=[Metric(*point) for point in points], synchronous=True)

    def set_tag(self, run_id: str, key: str, value: str) -> None:
        self._client().set_tag(run_id, key, value, synchronous=True)

    def log_dataset(self, run_id: str, dataset: Dataset) -> None:
        from mlflow import entities

        entity = entities.Dataset(dataset.name, dataset.digest, dataset.source_type, dataset.source)
        self._client().log_inputs(
            run_id, [entities.DatasetInput(entity, [entities.InputTag(CONTEXT_TAG, dataset.context)])]
        )

    def log_files(self, run_id: str, root: Path, paths: Sequence[Path]) -> None:
        for path in paths:
            inside = None if path.parent == root else path.parent.relative_to(root).as_posix()
            self._client().log_artifact(run_id, str(path), inside)

    def set_status(self, run_id: str, status: str, end_ms: int | None) -> None:
        if end_ms is None:
            self._client().update_run(run_id, status=status.upper())
        else:
            self._client().set_terminated(run_id, status.upper(), end_ms)
