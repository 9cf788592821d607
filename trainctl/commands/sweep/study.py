"""The Optuna study of a sweep that optimises, kept in step with the sweep's jobs."""

import zlib
from collections import Counter
from dataclasses import dataclass
from typing import Any

from hydra.utils import instantiate

from trainctl.commands.sweep.jobs import Jobs
from trainctl.config.composition import Composer
from trainctl.config.sweep_plan import SweepPlan
from trainctl.errors import InputError
from trainctl.runs.store import sqlite_uri

FILE = "study.db"


@dataclass(frozen=True)
class Study:
    storage: Any  # a URL, or what the user's config builds
    name: str
    sampler: dict[str, Any]
    is_shared: bool  # the user has named it, so other sweeps may have trials in it

    @classmethod
    def of(cls, jobs: Jobs, composer: Composer) -> "Study":
        """Unless the user names a storage, the sweep's folder has it, so that a resumed search knows its trials."""
        from optuna.storages import RDBStorage

        keys, record = jobs.plan.sweeper(composer), jobs.sweep.record()
        storage = keys["storage"] or sqlite_uri(jobs.sweep.path / FILE)
        try:
            # Optuna 2 never commits a new database's version under SQLAlchemy 2, and then fails on its own assertion.
            if not isinstance(storage, dict) or str(storage.get("_target_")).endswith(".RDBStorage"):
                url = storage["url"] if isinstance(storage, dict) else storage
                RDBStorage(url, engine_kwargs={"isolation_level": "AUTOCOMMIT"}).engine.dispose()
            storage = instantiate(storage, _convert_="all") if isinstance(storage, dict) else storage
        except Exception as error:  # of whichever database driver
            reason = str(error).partition("\n")[0]
            raise InputError(
                f"hydra.sweeper.storage cannot be opened ({reason}). Give a URL such as sqlite:///study.db."
            ) from None
        is_shared = bool(keys["storage"] and keys["study_name"])
        return cls(storage, keys["study_name"] or f"sweep {record['started']}", keys["sampler"], is_shared)

    def plan_for(self, jobs: Jobs) -> SweepPlan:
        keys: dict[str, Any] = {"study_name": self.name}
        if isinstance(self.storage, str):
            keys["storage"] = self.storage
        if jobs.first_number and (seed := self.sampler.get("seed")) is not None:  # or it would draw the first again
            keys["sampler.seed"] = zlib.crc32(f"{seed} {jobs.first_number}".encode())
        if jobs.first_number and self.sampler["_target_"].endswith("GridSampler"):
            keys["n_jobs"] = 1  # in a batch, it could not tell a point that was left open from one just drawn
        return jobs.plan.with_sweeper(**keys)

    def settle(self, jobs: Jobs, is_over: bool) -> None:
        """Give each trial that a stop left open the result of its job. Once the search `is_over`, the rest fail."""
        import optuna
        from optuna.trial import TrialState

        try:
            study = optuna.load_study(self.name, self.storage)
        except KeyError:  # the search was stopped before its first trial
            return
        trials = [(trial, self._job_name(jobs, trial.params)) for trial in study.trials]
        finished = [(run.record()["name"], run) for run in jobs.sweep.finished()]
        runs, untold = dict(finished), Counter(name for name, _ in finished)
        untold -= Counter(name for trial, name in trials if trial.state == TrialState.COMPLETE)
        for trial, name in [(trial, name) for trial, name in trials if trial.state == TrialState.RUNNING]:
            if untold[name] > 0 and jobs.plan.metric in (metrics := runs[name].metrics()):
                study.tell(trial.number, metrics[jobs.plan.metric])
                untold[name] -= 1
            elif is_over and not self.is_shared:
                study.tell(trial.number, state=TrialState.FAIL)

    @staticmethod
    def _job_name(jobs: Jobs, params: dict[str, Any]) -> str:
        by_key = {key.lstrip("+"): f"{key}={value}" for key, value in params.items()}
        return jobs.name([by_key[key] for key in jobs.plan.swept if key in by_key])
