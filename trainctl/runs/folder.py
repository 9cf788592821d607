"""A run's folder."""

import contextlib
import copy
import csv
import itertools
import re
import shlex
import shutil
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

import yaml
from filelock import FileLock, Timeout

from trainctl.errors import Concern, InputError
from trainctl.learning.monitor import Checkpoint, Weights
from trainctl.legacy.checkpoints import upgraded
from trainctl.readers.gtfs.feed import open_feed
from trainctl.readers.gtfs.trips import write_excerpt
from trainctl.readers.onnx_files import with_external_weights
from trainctl.readers.text import CodePage
from trainctl.readers.yaml_text import read_yaml
from trainctl.runs.provenance import CODE, keep_code, versions
from trainctl.runs.storage import (
    FORMAT_VERSION,
    check_version,
    load_state,
    read_json,
    write_atomically,
    write_json,
    write_table,
)
from trainctl.tasks.learning_curves import History
from trainctl.values import FORMULA_MARK, Config, input_files, set_key

OUTPUTS = "outputs"
PLACEHOLDERS = (".gitkeep", ".DS_Store")
LEFTOVERS = (".lock", ".config.yaml.partial", *PLACEHOLDERS)
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


def now() -> str:
    return datetime.now().astimezone().isoformat(timespec="milliseconds")


def as_filename(name: str) -> str:
    return "".join(letter if letter.isalnum() else "_" for letter in name)[:60]


def resume_command(path: Path) -> str:
    return f"trainctl train {shlex.quote(f'resume={path}')}"


@contextlib.contextmanager
def locked(path: Path) -> Iterator[None]:
    """The system frees the lock however the process ends."""
    lock = FileLock(path / ".lock", timeout=0)
    try:
        lock.acquire()
    except Timeout:
        raise InputError(f"{path} is in use by a running trainctl. Wait for it, or stop it.") from None
    try:
        yield
    finally:
        lock.release()


def is_free(path: Path) -> bool:
    """Empty, but for placeholders and what a run killed before its first file leaves behind."""
    return not path.exists() or (path.is_dir() and all(entry.name in LEFTOVERS for entry in path.iterdir()))


def claim_folder(wanted: Path | None, outputs: Path, name: str) -> Path:
    """Create `wanted`, or else a folder under `outputs` that no other process has."""
    try:
        if wanted is not None:
            if not is_free(wanted):
                begun = (wanted / "run.json").exists() or (wanted / "sweep.json").exists()
                remedy = f", or go on with what it holds: {resume_command(wanted)}" * begun
                raise InputError(
                    f"output_dir={wanted} is not empty, and is never overwritten. Name a new folder{remedy}."
                )
            wanted.mkdir(parents=True, exist_ok=True)
            return wanted
        outputs.mkdir(parents=True, exist_ok=True)
        stem = f"{datetime.now():%Y-%m-%d_%H%M%S}_{as_filename(name)}"
        for attempt in itertools.count(1):
            with contextlib.suppress(FileExistsError):
                (path := outputs / (stem if attempt == 1 else f"{stem}_{attempt}")).mkdir()
                break
    except OSError as error:
        raise InputError(
            f"{error.filename} cannot be created: {error.strerror}. Set output_dir to a writable place."
        ) from None
    return path


def _keep_copy(source: Path, kept: Path) -> None:
    """Of a folder, only its tables: it may be the working folder, with every run inside."""
    if source.is_dir():
        kept.mkdir(parents=True, exist_ok=True)
        for path in source.iterdir():
            if path.is_file() and path.suffix.lower() in TABLE_SUFFIXES:
                shutil.copyfile(path, kept / path.name)
    else:
        kept.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, kept)


@dataclass(frozen=True)
class RunFolder:
    path: Path

    @property
    def checkpoint(self) -> Path:
        return self.path / "checkpoint.safetensors"

    @property
    def policy(self) -> Path:
        return self.path / "policy.safetensors"

    def locked(self) -> contextlib.AbstractContextManager[None]:
        return locked(self.path)

    def create(self, config: Config, record: dict[str, Any]) -> None:
        """`run.json` comes last: a folder that has it can be resumed."""
        for key, source in input_files(config).items():
            kept = self.path / "inputs" / key / source.name
            if key == "section.timetable" and (feed := open_feed(source)):  # a whole feed may be gigabytes
                with CodePage(config["section"].get("encoding")).in_force():
                    write_excerpt(feed, str(config["section"]["trip_id"]), kept)
            elif key == "algo.path" and (whole := with_external_weights(source)):
                kept.parent.mkdir(parents=True, exist_ok=True)
                kept.write_bytes(whole)
            else:
                _keep_copy(source, kept)
        keep_code(self.path)
        write_atomically(
            self.path / "config.yaml", yaml.dump(config, Dumper=_Dumper, sort_keys=False, allow_unicode=True)
        )
        write_json(self.path / "run.json", {"format_version": FORMAT_VERSION, **record, **versions()})

    def record(self) -> dict[str, Any]:
        record = read_json(self.path / "run.json")
        check_version(self.path / "run.json", record.get("format_version"))
        return record

    def update(self, **changes: Any) -> None:
        write_json(self.path / "run.json", self.record() | changes)

    def config(self) -> Config:
        """As it was given."""
        self.record()
        return read_yaml(self.path / "config.yaml", exact_keys=True)

    def runnable_config(self) -> Config:
        """With the run's own copies of its input files, which stay when the originals move or change."""
        config = copy.deepcopy(self.config())
        for key, source in input_files(config).items():
            if (kept := self.path / "inputs" / key / source.name).exists():
                set_key(config, key, str(kept))
        return config

    def input_contents(self) -> dict[str, bytes]:
        """What each of the run's input files or folders holds, by its key."""
        contents = {}
        for key, kept in input_files(self.runnable_config()).items():
            paths = sorted(kept.iterdir()) if kept.is_dir() else [kept]
            contents[key] = b"".join(path.read_bytes() for path in paths if path.is_file())
        return contents

    def metrics(self) -> dict[str, float]:
        return read_json(self.path / "metrics.json")

    def concerns(self) -> list[Concern]:
        return [Concern(**concern) for concern in self.record().get("concerns", ())]

    def notes(self) -> list[str]:
        """The lines on those concerns that the user asked for."""
        return list(self.record().get("as_asked", {}).values())

    def warnings(self) -> list[str]:
        """The messages of the other concerns."""
        concerns = self.concerns()
        firsts = {concern.kind: concern for concern in reversed(concerns)}
        asked = [firsts.get(kind) for kind in self.record().get("as_asked", ())]
        return [concern.message for concern in concerns if concern not in asked]

    def weights(self) -> Weights | None:
        return load_state(self.policy, "Restore it, or train anew.") if self.policy.exists() else None

    def saved_state(self) -> Checkpoint | None:
        remedy = "Delete it to resume from the beginning."
        return upgraded(load_state(self.checkpoint, remedy)) if self.checkpoint.exists() else None

    def write_history(self, history: History) -> None:
        rows = [(name, *point) for name, curve in history.items() for point in zip(*curve, strict=True)]
        if rows:
            write_table(
                self.path / "history.csv", dict(zip(("metric", "step", "value"), zip(*rows, strict=True), strict=True))
            )

    def history(self) -> History:
        history: History = {}
        with contextlib.suppress(FileNotFoundError), (self.path / "history.csv").open(encoding="utf-8-sig") as file:
            for row in csv.DictReader(file):
                add_point(
                    history, int(row["step"]), {re.sub(FORMULA_MARK, "", row["metric"]): float(row["value"] or "nan")}
                )
        return history

    def artifacts(self) -> list[Path]:
        """The files that go to MLflow. With `output_dir=outputs` the store itself lies among them."""
        paths = [*self.path.glob("[!.]*"), *self.path.glob("inputs/**/*"), *self.path.glob(f"{CODE}/**/*")]
        return sorted(
            path for path in paths if path.is_file() and path != self.checkpoint and not path.match("mlflow.db*")
        )


class _Dumper(yaml.SafeDumper):
    """Lists on one line, and quotes around text that would read back as something else."""

    def represent_list(self, data: Any) -> yaml.SequenceNode:
        return self.represent_sequence("tag:yaml.org,2002:seq", data, flow_style=True)

    def represent_str(self, data: str) -> yaml.ScalarNode:
        return self.represent_scalar(
            "tag:yaml.org,2002:str", data, style="'" if data[:1] in tuple("0123456789+-.") else None
        )


_Dumper.add_representer(list, _Dumper.represent_list)
_Dumper.add_representer(str, _Dumper.represent_str)


def add_point(history: History, step: int, metrics: Mapping[str, float]) -> None:
    for name, value in metrics.items():
        steps, values = history.setdefault(name, ([], []))
        steps.append(step)
        values.append(float(value))
