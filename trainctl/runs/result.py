"""A run or a sweep, as Python users get it."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from trainctl.errors import Concern, InputError, suggest
from trainctl.runs.folder import RunFolder, resume_command
from trainctl.runs.sweep_folder import SweepFolder
from trainctl.values import FORMULA_MARK

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class Run:
    """A view of a folder: each attribute is read when it is asked for."""

    folder: Path

    @property
    def _is_sweep(self) -> bool:
        return (self.folder / "sweep.json").is_file()

    @property
    def _run(self) -> RunFolder:
        if self._is_sweep:
            raise InputError(f"{self.folder} is a sweep. Ask one of its .jobs, or take .table('summary').")
        return RunFolder(self.folder)

    @property
    def metrics(self) -> dict[str, float]:
        """The final evaluation."""
        if (status := self._run.record()["status"]) != "finished":
            raise InputError(f"{self.folder} is {status}, and has no metrics. Finish it: {resume_command(self.folder)}")
        return self._run.metrics()

    @property
    def config(self) -> dict[str, Any]:
        return self._run.config()

    @property
    def concerns(self) -> list[Concern]:
        """What went badly."""
        return self._run.concerns()

    @property
    def jobs(self) -> list["Run"]:
        """A sweep's runs, in order. A single run has none."""
        return [Run(run.path) for run in SweepFolder(self.folder).runs()] if self._is_sweep else []

    def table(self, name: str) -> "pandas.DataFrame":
        """One of the folder's CSV files, such as "trajectory"."""
        import pandas

        tables = {path.stem: path for path in self.folder.glob("*.csv")}
        if (path := tables.get(name.removesuffix(".csv"))) is None:
            raise InputError(f"{self.folder} has no table {name}. {suggest(name, tables)}")
        names = {"case": str, "worst_case": str}  # a benchmark's, which may look like numbers
        table = pandas.read_csv(path, encoding="utf-8-sig", keep_default_na=False, na_values=[""], dtype=names)
        return table.replace(FORMULA_MARK, "", regex=True)
