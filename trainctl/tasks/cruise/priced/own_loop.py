"""The environment for a loop that is not trainctl's own: a user's `fit`, or Stable-Baselines3's."""

from typing import Any

from trainctl.learning.callback import Callback, Counts
from trainctl.tasks.cruise.priced.practice import PracticeEnv


class OwnLoopEnv(PracticeEnv):
    """Calls the callback on the loop's behalf, so that `fit` needs no word on evaluating or resuming.

    It counts one step of all the environments as an update.
    """

    _callback: Callback | None = None
    _counts: Counts
    _resumes: bool

    def call_back(self, callback: Callback) -> None:
        self._callback, self._counts, self._resumes = callback, callback.counts, callback.resumed() is not None

    @property
    def decisions(self) -> int:
        """The steps so far, of all the trains together."""
        return self._counts.decisions

    @property
    def finished_episodes(self) -> int:
        return self._counts.episodes

    def reset(self, *, seed: Any = None, options: dict[str, Any] | None = None) -> tuple[Any, dict[str, Any]]:
        """In a resumed run, the first call goes on from where the trains were."""
        if not (self._callback and self._resumes):
            return super().reset(seed=seed, options=options)
        self._resumes = False
        return self._callback.restore_environment(), {}

    def step(self, actions: Any) -> tuple[Any, Any, Any, Any, dict[str, Any]]:
        if self._callback:
            self._callback.evaluate_if_due()
        _, _, terminated, truncated, _ = step = super().step(actions)
        self._counts.add_step(terminated | truncated)
        self._counts.updates += 1
        return step

    def __getstate__(self) -> dict[str, Any]:
        """Leave out the callback, since a copy is no part of the run."""
        return vars(self) | {"_callback": None}
