"""A benchmark's folder: a sweep's, which also keeps the trials and the result of each."""

import contextlib
import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from trainctl.commands.benchmark.trials import Trial
from trainctl.runs.folder import as_filename
from trainctl.runs.storage import FORMAT_VERSION, check_version, read_json, write_atomically
from trainctl.runs.sweep_folder import SweepFolder

Row = dict[str, Any]  # of cases.csv


@dataclass(frozen=True)
class BenchmarkFolder(SweepFolder):
    """Each batch appends to a journal of its own, a line for each trial, so that no two processes share a file."""

    @property
    def _state(self) -> Path:
        return self.path / "state"

    def store_trials(self, trials: Sequence[Trial]) -> None:
        """With their configs, so that a later change of a YAML file does not reach a resumed benchmark."""
        self._state.mkdir()
        content = {"format_version": FORMAT_VERSION, "trials": [*map(vars, trials)]}
        write_atomically(self._state / "trials.json", json.dumps(content))

    @property
    def has_trials(self) -> bool:
        """A copy from MLflow has only the tables."""
        return self._state.is_dir()

    def trials(self) -> list[Trial]:
        content = read_json(path := self._state / "trials.json")
        check_version(path, content.get("format_version"))
        return [Trial(**trial) for trial in content["trials"]]

    def note_result(self, batch: int, number: int, rows: Sequence[Row], code: Mapping[str, str]) -> None:
        """The line break comes first, so that a line that a kill has cut short spoils no other."""
        with (self._state / f"batch_{batch}.jsonl").open("a", encoding="ascii") as journal:
            journal.write("\n" + json.dumps({"trial": number, "rows": rows, "code": code}))

    def journal_lines(self) -> list[bytes]:
        return [line for path in sorted(self._state.glob("*.jsonl")) for line in path.read_bytes().split(b"\n") if line]

    def _entries(self) -> Iterator[dict[str, Any]]:
        for line in self.journal_lines():
            with contextlib.suppress(ValueError):
                yield json.loads(line)

    def results(self) -> dict[int, list[Row]]:
        """By the trial's number."""
        return {entry["trial"]: entry["rows"] for entry in self._entries()}

    def changed_modules(self) -> list[str]:
        """Return the names of the user's files that were not the same in all trials."""
        versions = {version for entry in self._entries() for version in entry.get("code", {}).items()}
        return sorted(Path(path).name for path, count in Counter(path for path, _ in versions).items() if count > 1)

    def run_path(self, number: int, trial: Trial) -> Path:
        name = f"{number} {trial.entrant} {trial.case} seed {trial.config['seed']}"
        return self.path / "runs" / as_filename(name)
