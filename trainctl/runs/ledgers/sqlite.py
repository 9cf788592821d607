"""The embedded store, written row for row as MLflow's client would.

Importing MLflow takes longer than all the rest of a short run. This serves only a schema that the tests
have compared with the client's rows; whatever it does not override goes through the client.
"""

import contextlib
import math
import os
import re
import shutil
import sqlite3
import sys
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import urlsplit
from urllib.request import url2pathname

from trainctl.runs.ledgers.client import (
    CONTEXT_TAG,
    DESCRIPTION_TAG,
    ClientLedger,
    Dataset,
    Experiment,
    LoggedRun,
    Point,
)

if TYPE_CHECKING:
    from mlflow import MlflowClient

KNOWN_SCHEMAS = ("f4a9b2c7d1e6",)  # of MLflow 3.18
BUSY_TIMEOUT_S = 20
_PLAIN_NAME = re.compile(r"(?=.{1,250}$)\w[\w-]*([./]\w[\w-]*)*")  # MLflow judges any other name itself


@contextlib.contextmanager
def transaction(path: Path) -> Iterator[sqlite3.Connection]:
    address = f"{path.as_uri()}?mode=rw"  # a store that was deleted meanwhile is not replaced by an empty file
    with contextlib.closing(sqlite3.connect(address, BUSY_TIMEOUT_S, uri=True)) as database, database:
        yield database


def has_known_schema(path: Path) -> bool:
    if os.environ.get("MLFLOW_WORKSPACE") or not path.is_file():
        return False
    with contextlib.suppress(sqlite3.Error), transaction(path) as database:
        return any(version in KNOWN_SCHEMAS for (version,) in database.execute("SELECT * FROM alembic_version"))
    return False


def local_folder(uri: str) -> Path | None:
    return Path(url2pathname(urlsplit(uri).path)) if uri.startswith("file:///") else None


def _are_plain(names: Iterable[str]) -> bool:
    return all(map(_PLAIN_NAME.fullmatch, names))


class SqliteLedger(ClientLedger):
    def __init__(self, client: Callable[[], "MlflowClient"], path: Path) -> None:
        super().__init__(client)
        self._path = path

    def _select(self, query: str, *values: str) -> list[tuple]:
        with transaction(self._path) as database:
            return database.execute(f"SELECT {query}", values).fetchall()

    def experiment(self, name: str) -> Experiment | None:
        for number, stage in self._select(
            "experiment_id, lifecycle_stage FROM experiments WHERE name = ? AND workspace = 'default'", name
        ):
            notes = self._select("1 FROM experiment_tags WHERE experiment_id = ? AND key = ?", number, DESCRIPTION_TAG)
            return Experiment(str(number), stage == "active", bool(notes))
        return None

    def run(self, run_id: str) -> LoggedRun | None:
        for number, status in self._select(
            "experiment_id, status FROM runs WHERE run_uuid = ? AND lifecycle_stage = 'active'", run_id
        ):
            parameters = frozenset(key for (key,) in self._select("key FROM params WHERE run_uuid = ?", run_id))
            tags = dict(self._select("key, value FROM tags WHERE run_uuid = ?", run_id))
            return LoggedRun(run_id, str(number), status.lower(), parameters, tags)
        return None

    def last_steps(self, run_id: str) -> dict[str, int]:
        return dict(self._select("key, step FROM latest_metrics WHERE run_uuid = ?", run_id))

    def create_run(self, experiment_id: str, name: str, start_ms: int, tags: Mapping[str, str]) -> str:
        ((location,),) = self._select("artifact_location FROM experiments WHERE experiment_id = ?", experiment_id)
        if local_folder(location) is None:
            return super().create_run(experiment_id, name, start_ms, tags)
        run_id = uuid.uuid4().hex
        with transaction(self._path) as database:
            database.execute(
                "INSERT INTO runs (run_uuid, name, start_time, artifact_uri, experiment_id, status, lifecycle_stage,"
                " source_type, source_name, entry_point_name, source_version, user_id)"
                " VALUES (?, ?, ?, ?, ?, 'RUNNING', 'active', 'UNKNOWN', '', '', '', 'unknown')",
                (run_id, name, start_ms, f"{location.rstrip('/')}/{run_id}/artifacts", experiment_id),
            )
            rows = [(*tag, run_id) for tag in {**tags, "mlflow.runName": name}.items()]
            database.executemany("INSERT INTO tags (key, value, run_uuid) VALUES (?, ?, ?)", rows)
        return run_id

    def log_parameters(self, run_id: str, parameters: Mapping[str, str]) -> None:
        if not _are_plain(parameters):
            super().log_parameters(run_id, parameters)
            return
        with transaction(self._path) as database:
            rows = [(*pair, run_id) for pair in parameters.items()]
            database.executemany("INSERT INTO params (key, value, run_uuid) VALUES (?, ?, ?)", rows)

    def log_points(self, run_id: str, points: Sequence[Point]) -> None:
        if not _are_plain({point.name for point in points}):
            super().log_points(run_id, points)
            return
        most, columns = sys.float_info.max, "(key, value, is_nan, timestamp, step, run_uuid) VALUES (?, ?, ?, ?, ?, ?)"
        rows = [
            (name, 0 if math.isnan(value) else max(-most, min(value, most)), math.isnan(value), time_ms, step, run_id)
            for name, value, time_ms, step in points
        ]
        with transaction(self._path) as database:
            database.executemany(f"INSERT OR IGNORE INTO metrics {columns}", rows)
            database.executemany(
                f"INSERT INTO latest_metrics {columns} ON CONFLICT (key, run_uuid) DO UPDATE SET value ="
                " excluded.value, is_nan = excluded.is_nan, timestamp = excluded.timestamp, step = excluded.step"
                " WHERE (excluded.step, excluded.timestamp, excluded.value) > (step, timestamp, value)",
                rows,
            )

    def set_tag(self, run_id: str, key: str, value: str) -> None:
        with transaction(self._path) as database:
            database.execute("REPLACE INTO tags (key, value, run_uuid) VALUES (?, ?, ?)", (key, value, run_id))

    def log_dataset(self, run_id: str, dataset: Dataset) -> None:
        values = dataset._asdict() | {"run": run_id, "dataset": uuid.uuid4().hex, "input": uuid.uuid4().hex}
        with transaction(self._path) as database:
            for statement in (
                "datasets (dataset_uuid, experiment_id, name, digest, dataset_source_type, dataset_source)"
                " SELECT :dataset, experiment_id, :name, :digest, :source_type, :source FROM runs"
                " WHERE run_uuid = :run",
                "inputs (input_uuid, source_type, source_id, destination_type, destination_id)"
                " SELECT :input, 'DATASET', dataset_uuid, 'RUN', :run FROM datasets JOIN runs USING (experiment_id)"
                " WHERE run_uuid = :run AND datasets.name = :name AND digest = :digest",
                f"input_tags (input_uuid, name, value) SELECT input_uuid, '{CONTEXT_TAG}', :context FROM inputs"
                " WHERE input_uuid = :input",
            ):
                database.execute(f"INSERT OR IGNORE INTO {statement}", values)

    def log_files(self, run_id: str, root: Path, paths: Sequence[Path]) -> None:
        ((uri,),) = self._select("artifact_uri FROM runs WHERE run_uuid = ?", run_id)
        if (folder := local_folder(uri)) is None:
            super().log_files(run_id, root, paths)
            return
        for path in paths:
            (copy := folder / path.relative_to(root)).parent.mkdir(parents=True, exist_ok=True)
            if not (copy.exists() and copy.samefile(path)):
                shutil.copyfile(path, copy)

    def set_status(self, run_id: str, status: str, end_ms: int | None) -> None:
        with transaction(self._path) as database:
            database.execute(
                "UPDATE runs SET status = ?, end_time = coalesce(?, end_time) WHERE run_uuid = ?",
                (status.upper(), end_ms, run_id),
            )
