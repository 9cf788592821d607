"""A sweep's failed job is FAILED to the user's callbacks. Hydra's sweepers would end the sweep on seeing that."""

import contextlib
from collections.abc import Iterator
from typing import Any, SupportsFloat

from hydra.conf import HydraConf
from hydra.core.config_store import ConfigStore
from hydra.core.utils import JobReturn, JobStatus
from hydra.experimental.callback import Callback
from omegaconf import DictConfig

from trainctl.errors import RunError


class JobError(RunError):
    """A job failed or was stopped, and the sweep knows. The sweeper is given `score` as its result."""

    def __init__(self, message: str, score: SupportsFloat) -> None:
        super().__init__(message)
        self.score = score


class _SearchStopped(BaseException):
    """Passes through the sweeper's `except Exception`, which would mark the trial as failed."""


class NoScore:
    """The result of a job that was stopped. A sweeper that asks for its value ends, and leaves the trial open."""

    def __float__(self) -> float:
        raise _SearchStopped


def outcome_of(job: JobReturn) -> Any:
    """Its result or its exception. Of a failed job, Hydra's property would print a line and raise."""
    status, job.status = job.status, JobStatus.COMPLETED
    outcome, job.status = job.return_value, status
    return outcome


class KeepSweeping(Callback):
    def on_job_end(self, config: DictConfig, job_return: JobReturn, **_: Any) -> None:
        if isinstance(error := outcome_of(job_return), JobError):
            job_return.status, job_return.return_value = JobStatus.COMPLETED, error.score


@contextlib.contextmanager
def keeping_on() -> Iterator[None]:
    """For a launch. As a default our callback comes before the user's, so at a job's end it is called last."""
    callbacks = {"trainctl_keep_sweeping": {"_target_": f"{__name__}.{KeepSweeping.__name__}"}}
    ConfigStore.instance().store("config", HydraConf(callbacks=callbacks), group="hydra", provider="hydra")
    with contextlib.suppress(_SearchStopped):
        yield
