"""A user's policy as a Python function."""

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from numpy.typing import ArrayLike

from trainctl.errors import InputError
from trainctl.learning.monitor import Weights
from trainctl.railway.arrays import Floats
from trainctl.tasks.cruise.problem import CruiseProblem
from trainctl.tasks.cruise.unguided.outside import OutsidePolicy


@dataclass(frozen=True, kw_only=True)
class Python(OutsidePolicy):
    function: str

    @cached_property
    def _policy(self) -> Callable[[Floats], ArrayLike]:
        try:
            return pkgutil.resolve_name(self.function)
        except (ImportError, AttributeError, ValueError) as error:
            raise InputError(
                f"algo.function={self.function} cannot be imported ({error}). "
                "Write it as module.name, and install the module or put it in --config-dir."
            ) from None
        except Exception as error:
            raise InputError(
                f"importing algo.function={self.function} raised {type(error).__name__}: {error}. Mend its module."
            ) from None

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        super().check(problem, weights)
        if not callable(self._policy):
            raise InputError(f"algo.function={self.function} cannot be called. Name a function, as module.name.")

    def act(self, observations: Floats) -> ArrayLike:
        return self._policy(observations)
