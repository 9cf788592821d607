"""A sweep's failed job is FAILED to the user's callbacks. Hydra's sweepers would end the sweep on seeing that."""

from typing import Any

from hydra.conf import HydraConf
from hydra.core.config_store import ConfigStore
from hydra.core.utils import JobReturn, JobStatus
from hydra.experimental.callback import Callback
from omegaconf import DictConfig

from trainctl.errors import RunError


class JobError(RunError):
    """A job failed or was stopped, and the sweep knows. The sweeper is given `score` as its result."""

    def __init__(self, message: str, score: float) -> None:
        super().__init__(message)
        self.score = score


def outcome_of(job: JobReturn) -> Any:
    """Its result or its exception. Of a failed job, Hydra's property would print a line and raise."""
    status, job.status = job.status, JobStatus.COMPLETED
    outcome, job.status = job.return_value, status
    return outcome


class KeepSweeping(Callback):
    def on_job_end(self, config: DictConfig, job_return: JobReturn, **_: Any) -> None:
        if isinstance(error := outcome_of(job_return), JobError):
            job_return.status, job_return.return_value = JobStatus.COMPLETED, error.score


def keep_sweeping() -> None:
    """For this session. As a default it comes before the user's callbacks, so at a job's end it is called last."""
    callbacks = {"trainctl_keep_sweeping": {"_target_": f"{__name__}.{KeepSweeping.__name__}"}}
    ConfigStore.instance().store("config", HydraConf(callbacks=callbacks), group="hydra", provider="hydra")
