"""A benchmark's folder: a sweep's, which also keeps the trials and the result of each."""

import contextlib
import json
from collections.abc import Sequence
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

    def note_result(self, batch: int, number: int, rows: Sequence[Row]) -> None:
        """The line break comes first, so that a line that a kill has cut short spoils no other."""
        with (self._state / f"batch_{batch}.jsonl").open("a", encoding="ascii") as journal:
            journal.write("\n" + json.dumps({"trial": number, "rows": rows}))

    def journal_lines(self) -> list[bytes]:
        return [line for path in sorted(self._state.glob("*.jsonl")) for line in path.read_bytes().split(b"\n") if line]

    def results(self) -> dict[int, list[Row]]:
        """By the trial's number."""
        results = {}
        for line in self.journal_lines():
            with contextlib.suppress(ValueError):
                entry = json.loads(line)
                results[entry["trial"]] = entry["rows"]
        return results

    def run_path(self, number: int, trial: Trial) -> Path:
        name = f"{number} {trial.entrant} {trial.case} seed {trial.config['seed']}"
        return self.path / "runs" / as_filename(name)
