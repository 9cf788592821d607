"""A user's policy as a Python function."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from numpy.typing import ArrayLike

from trainctl.own_code import resolve
from trainctl.railway.arrays import Floats
from trainctl.tasks.cruise.inputs.joined import DEFAULT
from trainctl.tasks.cruise.priced.outside import OutsidePolicy, Settings
from trainctl.tasks.cruise.timekeeping import Timekeeping


@dataclass(frozen=True, kw_only=True)
class Python(OutsidePolicy):
    function: str
    inputs: tuple[str, ...] = DEFAULT
    timekeeping: Timekeeping = "rehearsed"

    @cached_property
    def _policy(self) -> Callable[[Floats], ArrayLike]:
        return resolve("algo.function", self.function)

    @property
    def settings(self) -> Settings:
        return Settings(self.inputs, timekeeping=self.timekeeping)

    def check_inputs(self, count: int) -> None:
        resolve("algo.function", self.function)

    def act(self, observations: Floats) -> ArrayLike:
        return self._policy(observations)
