"""The steps from Zhou et al.'s formulation to ours. Each keeps the changes of those before it."""

from dataclasses import dataclass, fields, make_dataclass
from typing import ClassVar, NamedTuple

import numpy as np
from gymnasium.vector import VectorEnv
from gymnasium.wrappers.vector import TransformReward

from scripts.common import Quiet, job
from scripts.results.tools import Metrics
from trainctl.driving.fleet import Fleet
from trainctl.driving.journey import Journey
from trainctl.railway.arrays import Floats
from trainctl.tasks.cruise.algorithms.published.learner import PaperLearner
from trainctl.tasks.cruise.features import Feature
from trainctl.tasks.cruise.inputs.clock import MEANINGS, clock_columns
from trainctl.tasks.cruise.paper.episodes import Observer
from trainctl.tasks.cruise.problem import CruiseProblem
from trainctl.tasks.gym_adapters import Episodes

REWARD_SCALE = 0.01


class WithCommand(Observer):
    def __init__(self, journey: Journey) -> None:
        super().__init__(journey)
        self.features += (Feature("last_command_mps2", "", 0.5), Feature("demand_mps2", "", 0.5))

    def __call__(self, fleet: Fleet) -> Floats:
        return np.column_stack([super().__call__(fleet), fleet.last_command_mps2, fleet.demand_mps2]).astype("f")


class WithClock(WithCommand):
    def __init__(self, journey: Journey) -> None:
        super().__init__(journey)
        self.features += tuple(Feature(name, meaning, 1.0) for name, meaning in MEANINGS.items())
        self._mean_mps = journey.mean_speed_mps

    def __call__(self, fleet: Fleet) -> Floats:
        left = fleet.length_m - fleet.position_m, fleet.planned_s - fleet.time_s
        clock = clock_columns(np, *left, fleet.speed_mps, self._mean_mps, fleet.length_m)
        return np.column_stack([super().__call__(fleet), *clock]).astype("f")


@dataclass(frozen=True, kw_only=True)
class Scaled(PaperLearner):
    observer_class: ClassVar[type[Observer]] = Observer

    def observer(self, problem: CruiseProblem, journey: Journey) -> Observer:
        return self.observer_class(journey)

    def vector_env(self, episodes: Episodes, rng: np.random.Generator) -> VectorEnv:
        return TransformReward(super().vector_env(episodes, rng), lambda rewards: REWARD_SCALE * rewards)


class Step(NamedTuple):
    words: str
    observer: type[Observer] | None = None  # if given, the paper's learner sees this, and its reward is scaled


SMALL = (
    "experiment=cruise_paper algo.hidden_units=[64,64,32] algo.environments=16 algo.batch_size=128 "
    "algo.learning_rate=2e-3 algo.final_rate_scale=0.05 algo.target_rate=0.05 algo.evaluate_every=200 "
    "algo.episodes=100000 algo.settling_updates=11000 algo.patience=1"
)
GUARDED = f"{SMALL} algo.first_action=0.3 algo.value_first=300 algo.saturation=0.7 algo.exploration=0.3"
OWN_CLOCK = "algo.timekeeping=learned task.shield=paper"
PLAIN = "algo.credit_kinetic_energy=false algo.optimiser=adam algo.learning_rate=3e-3 algo.buffer_size=1000000"
STEPS = {
    "The paper's, with a small network": Step(SMALL),
    "The reward divided by 100": Step(SMALL, Observer),
    "Traction at first, the value first, less noise, a penalty on saturation": Step(GUARDED, Observer),
    "The last command and the force as inputs": Step(GUARDED, WithCommand),
    "The time left as an input": Step(GUARDED, WithClock),
    "Our inputs, action and charge for time, and no discount": Step(f"{OWN_CLOCK} {PLAIN}"),
    "Our other additions to NAF": Step(OWN_CLOCK),
    "A rehearsal and our shield: the default": Step(""),
}


class Learned(NamedTuple):
    metrics: Metrics
    positions_m: Floats
    speeds_mps: Floats


def learned(step: Step, words: str) -> Learned:
    """Learn and drive as `trainctl train` would, with these further words."""
    prepared = job(*step.words.split(), *words.split())
    algo = prepared.algo
    if step.observer:
        own = {"observer_class": step.observer}
        kind = make_dataclass("Step", [], bases=(Scaled, type(algo)), namespace=own, frozen=True, kw_only=True)
        algo = kind(**{key.name: getattr(algo, key.name) for key in fields(algo)})
    _, (indices,), (trip,) = prepared.task.drive(prepared.problem, algo, algo.learn(prepared.known, Quiet()), Quiet())
    return Learned({name: float(values[0]) for name, values in indices.items()}, trip["position_m"], trip["speed_mps"])
