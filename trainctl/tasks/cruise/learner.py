"""`CruiseLearner`: what a method has to bring, and all that trainctl does for it."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
import torch
from torch import nn

from trainctl.driving.fleet import Fleet
from trainctl.driving.journey import Journey
from trainctl.errors import InputError, warn
from trainctl.learning.callback import Budget
from trainctl.learning.monitor import Monitor, Weights
from trainctl.learning.networks import seeded, weights_of, with_weights
from trainctl.learning.saving import own_random_state
from trainctl.own_code import blaming, trying
from trainctl.railway.arrays import Floats
from trainctl.ranges import Count, Positive, Range
from trainctl.tasks.base import LEARNING, SELECTION, Export
from trainctl.tasks.cruise.actions import EASED, Actions, Notches, notched
from trainctl.tasks.cruise.episodes import JOLT_PRICE_CAP, TIME_OUT
from trainctl.tasks.cruise.generated import draw_journey, warn_if_unfamiliar
from trainctl.tasks.cruise.inputs.joined import DEFAULT, Inputs
from trainctl.tasks.cruise.inputs.section import MIDDLE_LEVEL
from trainctl.tasks.cruise.priced.callback import CruiseCallback
from trainctl.tasks.cruise.priced.exporting import exported
from trainctl.tasks.cruise.priced.own_loop import OwnLoopEnv
from trainctl.tasks.cruise.priced.policy import CruisePolicy
from trainctl.tasks.cruise.priced.practice import GeneratedPractice, Practice, PracticeEnv
from trainctl.tasks.cruise.priced.pricing import priced_driver
from trainctl.tasks.cruise.priced.rehearsing import rehearse
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem
from trainctl.tasks.cruise.state import Driver
from trainctl.tasks.cruise.timekeeping import (
    USUAL_RANGE,
    LearnedTimekeeping,
    Timekeeping,
    TripTimeRange,
    timekeeping_for,
    warning_outside,
)

DECISIONS_AN_EVALUATION = 16_384
OWN_CURVE_POINTS = 25
DECISIONS_AN_EPISODE = 100  # about
TRIAL_BATCH = 7
# How many journeys `practice=generated` draws. Drawing one costs as much as 300 decisions.
DECISIONS_A_JOURNEY, JOURNEYS = 4000, (100, 8000)


def _spread_over(ends: Floats) -> Floats:
    return np.linspace(float(ends[0]), float(ends[1]), OWN_CURVE_POINTS)


@dataclass(frozen=True, kw_only=True)
class CruiseLearner(CruiseAlgorithm):
    """A method of reinforcement learning. A subclass writes `new_policy` and `fit`, and its fields are its keys.

    The policy learns to drive at a range of prices of time, and is driven at the one that keeps the timetable.
    With `timekeeping="learned"` it sees the time left instead, and keeps the timetable by itself.
    """

    remedy = "Unless reward.* asks for that, try another seed or more algo.decisions; compare with algo=mpc."
    learning_keys: ClassVar[tuple[str, ...]] = ("decisions", "environments", "credit_kinetic_energy", "jolt_price_cap")
    _least_decisions: ClassVar[int] = 100_000  # a run with fewer is warned of
    _calls_its_callback: ClassVar[bool] = False  # if `fit` does not, `env` evaluates the policy and resumes for it

    decisions: Count = 330_000  # of all the environments together
    environments: Annotated[int, Range(1, 4096)] = 128
    inputs: tuple[str, ...] = DEFAULT
    practice: Literal["section", "generated"] = "section"  # on the run's own, or on ever new sections and trains
    timekeeping: Timekeeping = "rehearsed"
    trip_time_range: TripTimeRange = USUAL_RANGE  # that learned timekeeping practises, in shares of the run's time
    notches: Notches = ()  # with these, the action is an index into them and the `abrupt_notches`
    abrupt_notches: Notches = ()
    credit_kinetic_energy: bool = False  # whether a step is rewarded for the kinetic energy that it adds
    jolt_price_cap: Positive = JOLT_PRICE_CAP  # in shares of a typical trip's energy
    guided: bool = False  # only its user knows whether a term or an input of their own is a guide

    def new_policy(self, inputs: int) -> nn.Module:
        """Return a network from (batch, inputs) to (batch,) actions: from −1 to 1, or indices into `notches`."""
        raise InputError(f"{type(self).__name__} has no new_policy(self, inputs). Write that method.")

    def fit(self, policy: nn.Module, env: Any, reporter: CruiseCallback) -> None:
        """Train `policy` in place on `env`, for `self.decisions` steps. `reporter` is the loop's callback."""
        raise InputError(f"{type(self).__name__} has no fit(self, policy, env, reporter). Write that method.")

    @property
    def is_guided(self) -> bool:  # type: ignore[override]
        return self.guided

    @property
    def needs_learning(self) -> bool:
        return self._budget.episodes != 0

    @property
    def _budget(self) -> Budget:
        return Budget(self.decisions)

    @property
    def _evaluate_every(self) -> int:
        """In updates. In a user's own loop, an update is one step of all the environments."""
        return max(DECISIONS_AN_EVALUATION // self.environments, 1)

    @property
    def learns_elsewhere(self) -> bool:
        return self.practice == "generated"

    @property
    def _keeps_time(self) -> bool:
        return self.timekeeping == "learned"

    def _learned_times_s(self, policy: CruisePolicy) -> Floats:
        """Return the shortest and the longest trip time that a policy which keeps time by itself has practised."""
        return policy.scales.time_s * np.array(self.trip_time_range)

    def settled(self) -> dict[str, Any]:
        """A subclass may give its notches as plain attributes, which a dataclass hides behind the fields' defaults."""
        keys = "notches", "abrupt_notches"
        return {key: [*map(float, getattr(self, key) or getattr(type(self), key, ()))] for key in keys}

    @property
    def _actions(self) -> Actions:
        notches, abrupt = map(tuple, CruiseLearner.settled(self).values())
        return notched(notches, abrupt) if notches or abrupt else EASED

    def _policy(
        self, problem: CruiseProblem, journey: Journey, weights: Weights | None, in_training: Inputs | None = None
    ) -> CruisePolicy:
        """Build the policy for `journey`. Its inputs are scaled as stored with `weights`, or as `in_training`."""
        first, setup = problem.journeys[0], problem.setup
        inputs = in_training or Inputs(self.inputs, [first], shows_time_left=self._keeps_time)
        count = len(inputs.meanings)
        with blaming(f"{type(self).__name__}.new_policy"):
            network = seeded(setup.seed, lambda: self.new_policy(count))
        if not isinstance(network, nn.Module):
            raise InputError(f"{type(self).__name__}.new_policy gave no torch.nn.Module. Return one.")
        policy = with_weights(CruisePolicy(network, first, self._actions, inputs.scaling), weights, setup.device)
        policy.prepare_for(journey, self.inputs, self.learns_elsewhere, self._keeps_time)
        return policy.eval()

    def _try_policy(self, policy: CruisePolicy) -> None:
        name, shares = f"the policy of {type(self).__name__}.new_policy", self._actions.shares
        with blaming(name), torch.no_grad():
            given = policy.network(torch.zeros(TRIAL_BATCH, len(policy.inputs.meanings), device=policy.caps.device))
        shape = tuple(given.shape) if isinstance(given, torch.Tensor) else type(given).__name__
        if shares is None and shape not in ((TRIAL_BATCH,), (TRIAL_BATCH, 1)):
            raise InputError(f"{name} gave {shape} for {TRIAL_BATCH} rows of inputs. Return one action for each row.")
        if shares and shape != (TRIAL_BATCH, len(shares)) and (shape != (TRIAL_BATCH,) or given.is_floating_point()):
            raise InputError(
                f"{name} gave {shape} for {TRIAL_BATCH} rows of inputs. "
                f"Return a notch's index for each row, as an integer, or a value for each of the {len(shares)} notches."
            )
        if not given.isfinite().all():
            raise InputError(f"{name} gave NaN or infinity. Return finite numbers.")

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        problem.refuse_guidance(f"algo={self.name}", "train a _guided learner")
        timekeeping_for(self.timekeeping, self.trip_time_range)
        if weights is None and not self.learns_elsewhere:
            problem.require_one_section(self.name)
        with trying():
            self._try_policy(policy := self._policy(problem, problem.journeys[0], weights))
        if not (self.learns_elsewhere or all(map(policy.has_learned, problem.journeys))):
            message = "the stored policy learned another section or train. It stays safe, but may be late or wasteful."
            warn(f"{message} Train it anew, or use algo=ston_general.")

    def _warn_of_a_small_budget(self) -> None:
        budget, least = self._budget, self._least_decisions
        enough = {"episodes": least // DECISIONS_AN_EPISODE, "decisions": least}
        for key, given in (("episodes", budget.episodes), ("decisions", budget.decisions)):
            if budget.episodes != 0 and (given or enough[key]) < enough[key]:
                needs = f"which needs at least {enough[key]:,} {key}"
                warn(f"algo.{key}={given} is too few for algo={self.name}, {needs}. Give it more, or drop the key.")
                return

    def _practice(self, problem: CruiseProblem) -> Practice:
        setup, own, budget = problem.setup, problem.journeys[0], self._budget
        timekeeping = LearnedTimekeeping(self.trip_time_range) if self._keeps_time else None
        parts = self.environments, setup.reward, self.inputs, self._actions, timekeeping
        if not self.learns_elsewhere:
            return Practice([own], *parts)
        decisions = min(
            budget.decisions or np.inf, DECISIONS_AN_EPISODE * (np.inf if budget.episodes is None else budget.episodes)
        )
        draw = partial(draw_journey, own.course.train, setup.rng(SELECTION), False, True, usual=own.disturbance)
        count = int(np.clip(decisions // DECISIONS_A_JOURNEY, *JOURNEYS))
        return GeneratedPractice([replace(draw(), protection=own.protection) for _ in range(count)], *parts)

    def learn(self, problem: CruiseProblem, reporter: Monitor) -> Weights:
        self._warn_of_a_small_budget()
        setup, journey, practice = problem.setup, problem.journeys[0], self._practice(problem)
        policy = self._policy(problem, journey, None, practice.inputs).train()
        practice.credits_kinetic_energy, practice.jolt_price_cap = self.credit_kinetic_energy, self.jolt_price_cap
        env = (PracticeEnv if self._calls_its_callback else OwnLoopEnv)(practice, setup.rng(LEARNING))
        for space in (env.action_space, env.single_action_space):
            space.seed(setup.seed)
        with own_random_state(setup.seed + 1):
            callback = CruiseCallback(policy, env, journey, setup.reward, self._budget, self._evaluate_every, reporter)
            if isinstance(env, OwnLoopEnv):
                env.call_back(callback)
            with blaming(f"{type(self).__name__}.fit"):
                self.fit(policy.network, env, callback)
            callback.finish()
        policy.level_range.copy_(torch.from_numpy(practice.learned_levels))
        return weights_of(policy)

    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        if self.learns_elsewhere:
            warn_if_unfamiliar(f"algo={self.name}", journey, regional=False)
        policy = self._policy(problem, journey, weights)
        if self._keeps_time:
            return warning_outside(policy.commands, *self._learned_times_s(policy))
        return priced_driver(policy.commands, problem.setup.reward, policy.scales, policy.levels)

    def own_curve(self, problem: CruiseProblem, weights: Weights | None) -> dict[str, Floats] | None:
        if len(problem.journeys) > 1:
            return None
        policy = self._policy(problem, problem.journeys[0], weights)
        reward, journey = problem.setup.reward, policy.journey
        if self._keeps_time:
            planned_s = _spread_over(self._learned_times_s(policy))
            figures = policy.drive_model(reward, planned_s)
            table = {"planned_s": planned_s, "trip_time_s": planned_s + figures["time_error_s"]}
            table["energy_index"] = figures["energy_index"]
        else:
            levels = _spread_over(policy.levels)
            runs = rehearse(Fleet([journey]), 0, policy.commands, reward, levels)
            table = {"time_price": policy.scales.price(levels), "price_input": levels - MIDDLE_LEVEL}
            table |= {"trip_time_s": journey.trip_time_s + runs.time_error_s, "energy_index": runs.energy_index}
        arrived = table["trip_time_s"] < TIME_OUT * journey.trip_time_s
        return {name: column[arrived] for name, column in table.items()} if arrived.any() else None

    def export(self, problem: CruiseProblem, weights: Weights | None) -> Export:
        policy = self._policy(problem, problem.journeys[0], weights)
        return exported(policy, problem.setup.reward, self._learned_times_s(policy) if self._keeps_time else None)
