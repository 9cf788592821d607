"""What every task and algorithm offers to the runner, and what it is handed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Protocol, TypeVar

import numpy as np

from trainctl.errors import Concern, InputError, warn_of_no_effect
from trainctl.learning.monitor import Monitor, Weights
from trainctl.readers.settings.sections import SectionSettings
from trainctl.readers.settings.trains import TrainSettings

if TYPE_CHECKING:
    from torch import nn

Problem = TypeVar("Problem")
Columns = Mapping[str, Sequence[Any] | np.ndarray]

# Independent streams of one seed, so that nothing is evaluated on the draws that it learned from.
LEARNING, EVALUATION, SELECTION, POLICY = range(4)


@dataclass(frozen=True, kw_only=True)
class Setup:
    """The config outside the `task` and `algo` groups. A task's subclass adds the top-level keys that only it uses."""

    section: SectionSettings
    train: TrainSettings
    seed: int
    device: str
    objective: str | None = None  # algo.objective, unchecked, if the algorithm has one

    def rng(self, stream: int) -> np.random.Generator:
        return np.random.default_rng([self.seed, stream])


class Reporter(Monitor, Protocol):
    folder: Path  # for the task's tables and plots

    def curve(self, name: str) -> tuple[list[int], list[float]]:
        """The steps and values logged so far under a name."""

    def table(self, filename: str, columns: Columns, show: Sequence[str] = ()) -> None:
        """Write a CSV file, and print the columns in `show` when the run closes."""


@dataclass(frozen=True)
class Export:
    """A neural policy with its input scaling inside, and what its input and output mean."""

    network: "nn.Module"
    example: np.ndarray  # a batch of real inputs
    input_name: str
    output_name: str
    description: Mapping[str, str] = field(default_factory=dict)
    columns: Sequence[str] = ()  # the names of the input's columns, if they are not just numbered


@dataclass(frozen=True, kw_only=True)
class Algorithm(Generic[Problem]):
    """An algorithm's settings, which are the keys of its YAML file, and its behaviour."""

    learning_keys: ClassVar[tuple[str, ...]] = ()  # those that matter only while it learns

    name: str

    @property
    def needs_learning(self) -> bool:
        """Whether there is nothing to evaluate without `train` or a stored run."""
        return False

    @property
    def learns_elsewhere(self) -> bool:
        """Whether it learns on generated sections, so that the run's own is only evaluated."""
        return False

    def settled(self) -> dict[str, Any]:
        """The values that take effect in place of those of its keys. The run's config records them."""
        return {}

    def warn_of_learning_keys(self) -> None:
        """For a run that learns nothing."""
        for key in (f"algo.{name}" for name in self.learning_keys):
            message = f"{key} has no effect, since algo={self.name} learns nothing here. Use trainctl train."
            warn_of_no_effect(key, False, message)

    def check(self, problem: Problem, weights: Weights | None) -> None:
        """Refuse bad input before a run is created. `weights` are a stored run's."""

    def learn(self, problem: Problem, reporter: Reporter) -> Weights | None:
        return None

    def untrained(self, problem: Problem, reporter: Reporter) -> Weights | None:
        """The weights that `eval` uses without a stored run."""
        return self.learn(problem, reporter)

    def export(self, problem: Problem, weights: Weights | None) -> Export:
        raise InputError(f"algo={self.name} has no neural network to export. Name a run of one that has.")


@dataclass(frozen=True, kw_only=True)
class Task(Generic[Problem]):
    """A task's settings, which are the keys of its YAML file, and its behaviour."""

    setup_class: ClassVar[type[Setup]] = Setup
    stand_in_remedy: ClassVar[str] = ""

    name: str

    @property
    def stand_in(self) -> str | None:
        """What is driven in place of the section and the train, if those are not used."""
        return None

    def prepare(self, setup: Any) -> Problem:
        """Read and check all input. `setup` is a `setup_class`."""
        raise NotImplementedError

    def settled(self, problem: Problem) -> dict[str, Any]:
        """The values that the input gave to keys that were left at null. The run's config records them."""
        return {}

    def as_known(self, problem: Problem) -> Problem:
        """The problem without what an algorithm cannot know beforehand. It checks, learns and exports with this."""
        return problem

    def curves_beside(self, problem: Problem, logged: Mapping[str, float]) -> dict[str, float]:
        """What the task adds to a point of the learning curves. It is only reported."""
        return {}

    def evaluate(self, problem: Problem, algo: Any, weights: Weights | None, reporter: Reporter) -> dict[str, float]:
        """Write the tables and plots, and return the metrics."""
        raise NotImplementedError

    def concerns(self, problem: Problem, algo: Any, metrics: Mapping[str, float]) -> list[Concern]:
        """What went badly in a run with these metrics."""
        return []

    def as_asked(self, problem: Problem, metrics: Mapping[str, float]) -> dict[str, str]:
        """For each kind whose first concern is what the user asked for, the line to say in place of a warning."""
        return {}
