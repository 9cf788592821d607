"""One policy for any metro section and timetable, learned by imitating the optimum on generated sections."""

import math
import warnings
from dataclasses import dataclass
from importlib.resources import files

import numpy as np
import safetensors.numpy
import torch

from trainctl.driving.fleet import Driver, Fleet
from trainctl.driving.forecast import committed
from trainctl.driving.indices import gap_pct
from trainctl.driving.journey import Journey
from trainctl.driving.shield.protection import JERK_MPS3
from trainctl.errors import InputWarning
from trainctl.learning.ddpg import Actor
from trainctl.learning.imitation import Imitator
from trainctl.learning.loop import check_losses
from trainctl.learning.monitor import Monitor, State, Weights
from trainctl.learning.networks import load_weights, prepare_device, seeded, weights_of
from trainctl.railway import generator
from trainctl.railway.course import Course
from trainctl.railway.kernel import Floats
from trainctl.railway.optimum.planner import bound, minimum_time_s
from trainctl.railway.units import KMH
from trainctl.ranges import Count, Fraction, Index, Positive, Width
from trainctl.tasks.base import LEARNING, SELECTION, Export
from trainctl.tasks.cruise.generalist.lookahead import FEATURES, measure
from trainctl.tasks.cruise.generalist.teacher import Teacher, as_shares, draw_journey
from trainctl.tasks.cruise.observation import COAST_BAND, FULL_FROM, Scaling
from trainctl.tasks.cruise.policy import Policy
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem

SHIPPED = "generalist_dkz32.safetensors"
EPISODES_A_ROUND = 32
TAUGHT_ROUNDS = 6  # the teacher drives these, since an untrained pupil only crawls
GIVE_UP_S = 30.0  # after the planned arrival
VALIDATION_JOURNEYS = 64
VALIDATE_EVERY = 10  # rounds
COAST_ERROR = [feature.name for feature in FEATURES].index("coast_error_s")


def _signature(course: Course) -> Floats:
    """What the policy has to know of a train without seeing it."""
    vehicle, train = course.vehicle, course.train
    forces = np.array([train.max_traction_force_n, train.max_regenerative_force_n + train.max_friction_force_n])
    others = [vehicle[name] for name in ("resistance_0", "resistance_1", "resistance_2")]
    return np.array(
        [
            *forces / train.effective_mass_kg,
            1 / vehicle["traction_power"],
            *others,
            train.traction_delay_s,
            train.length_m,
        ]
    )


class SmoothPolicy(Policy):
    """The network names the command that it wants; the policy moves toward it within the comfort limit."""

    learned_train: torch.Tensor

    def __init__(self, network: Actor, course: Course) -> None:
        super().__init__(network, FEATURES, course.vehicle)
        self.register_buffer("learned_train", torch.tensor(_signature(course)))

    def forward(self, measured: torch.Tensor) -> torch.Tensor:
        last = measured[:, 0]
        # After the shield has braked for a limit, a slow release would lose speed for nothing.
        return super().forward(measured).maximum(last - JERK_MPS3).minimum(last.clamp(min=0) + JERK_MPS3)


def _right_actions(shares: Floats) -> tuple[Floats, Floats]:
    """The lowest and highest action that give each share of full traction or braking."""
    exact = np.sign(shares) * COAST_BAND + shares * (FULL_FROM - COAST_BAND)
    slack = np.where(shares == 0, COAST_BAND / 2, 0.0)
    return np.where(shares == 1, FULL_FROM + 0.04, exact - slack), np.where(shares == 1, 1.0, exact + slack)


def _running(fleet: Fleet) -> Floats:
    return ~fleet.arrived & (fleet.time_s < fleet.planned_s + GIVE_UP_S)


def _collect(
    policy: Policy, journeys: list[Journey], labelled_share: float, taught: bool, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """Drive the journeys. Returns the features and the teacher's commands of the states that it labelled."""
    fleet, teachers = Fleet(journeys), [Teacher(journey) for journey in journeys]
    fleet.restart(rng)
    features, labels = [], []
    while (running := _running(fleet)).any():
        measured, states = measure(fleet), committed(fleet)
        commands = policy.commands(measured).astype(float)
        # Most of a run is coasting; the moments that decide it are those near the end of traction.
        chance = labelled_share * np.where(fleet.last_command_mps2 == 0, 0.6, 1.4)
        for index in np.flatnonzero(running & fleet.deciding & (taught | (rng.random(len(fleet)) < chance))):
            last = fleet.last_command_mps2[index]
            label = teachers[index].command(states[index], fleet.planned_s[index], measured[index, COAST_ERROR], last)
            if not math.isnan(label):
                features.append(measured[index])
                labels.append(label)
                commands[index] = (
                    np.clip(label, last - JERK_MPS3, max(last, 0) + JERK_MPS3) if taught else commands[index]
                )
        fleet.step(commands, running)
        fleet.finish_braking()
    return np.array(features).reshape(-1, len(FEATURES)), np.array(labels)


def _validate(policy: Policy, journeys: list[Journey]) -> dict[str, float]:
    fleet = Fleet(journeys)
    while (running := _running(fleet)).any():
        fleet.step(policy.commands(measure(fleet)), running)
        fleet.finish_braking()
    bounds = np.array([bound(j.course, time).energy_index for j, time in zip(journeys, fleet.time_s, strict=True)])
    return {
        "within_1s_pct": 100 * float(np.mean(np.abs(fleet.time_s - fleet.planned_s) <= 1)),
        "median_gap_pct": float(np.median(gap_pct(fleet.energy_index, bounds))),
        "p90_gap_pct": float(np.percentile(gap_pct(fleet.energy_index, bounds), 90)),
    }


def _unfamiliar(journey: Journey) -> list[str]:
    section, train = journey.course.section, journey.course.train
    slack = round(journey.trip_time_s / minimum_time_s(journey.course) - 1, 6)
    limits = (journey.course.pieces["limit_mps"] / KMH).round(6)
    steepest = 1000 * np.abs(journey.course.drag_range).max() * (1 + train.rotating_mass_factor) / 9.81
    found = [
        ("a length", section.length_m, generator.LENGTH_M, "m"),
        ("a slack", 100 * slack, tuple(100 * share for share in generator.SLACK), "%"),
        ("a gradient", round(steepest, 6), (0, generator.MAX_GRADIENT_PERMILLE), "‰"),
        (
            "a limit",
            limits.min() if limits.min() < generator.LIMIT_KMH[0] else limits.max(),
            generator.LIMIT_KMH,
            "km/h",
        ),
    ]
    return [
        f"{what} of {value:.0f} {unit} (it learned {low:g} to {high:g})"
        for what, value, (low, high), unit in found
        if not low <= value <= high
    ]


@dataclass(frozen=True, kw_only=True)
class Generalist(CruiseAlgorithm):
    episodes: Index
    hidden_units: tuple[Width, ...]
    labelled_share: Fraction  # of the states visited
    updates_per_episode: Count
    batch_size: Count
    learning_rate: Positive

    def policy(self, problem: CruiseProblem, weights: Weights | None = None) -> SmoothPolicy:
        network = seeded(problem.setup.seed, lambda: Actor(len(FEATURES), self.hidden_units, "relu"))
        policy = SmoothPolicy(network, problem.journeys[0].course)
        if weights is not None:
            load_weights(policy, weights)
        return policy.to(prepare_device(problem.setup.device))

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        self.policy(problem, weights)

    def untrained(self, problem: CruiseProblem, reporter: Monitor) -> Weights:
        """The weights that ship with the package."""
        if self.episodes == 0:
            return weights_of(self.policy(problem))
        return safetensors.numpy.load(files("trainctl.tasks.cruise.generalist").joinpath(SHIPPED).read_bytes())

    def learn(self, problem: CruiseProblem, reporter: Monitor) -> Weights:
        """The configured section is only evaluated afterwards, never learned on."""
        policy, course, rng = self.policy(problem), problem.journeys[0].course, problem.setup.rng(LEARNING)
        imitator, scaling = Imitator(policy.network, len(FEATURES), self.learning_rate), Scaling(FEATURES)
        held_out = problem.setup.rng(SELECTION)
        validation = [draw_journey(course.train, held_out, plain=True) for _ in range(VALIDATION_JOURNEYS)]
        progress: State = {"episodes": 0, "figures": {}}
        if saved := reporter.resumed():
            imitator.restore(saved["imitator"])
            rng.bit_generator.state, progress = saved["random"], saved["progress"]

        while (done := progress["episodes"]) < self.episodes:
            count, rounds = min(EPISODES_A_ROUND, self.episodes - done), done // EPISODES_A_ROUND + 1
            journeys = [draw_journey(course.train, rng) for _ in range(count)]
            features, labels = _collect(policy, journeys, self.labelled_share, rounds <= TAUGHT_ROUNDS, rng)
            imitator.add(scaling(features), *_right_actions(as_shares(labels, course.vehicle)))
            rate_scale = 0.01 + 0.99 * (1 + math.cos(math.pi * done / self.episodes)) / 2
            losses = {
                "loss/imitation": imitator.fit(count * self.updates_per_episode, self.batch_size, rate_scale, rng)
            }
            check_losses(losses, imitator.optimiser.steps)
            progress["episodes"] += count
            if rounds % VALIDATE_EVERY == 0 or progress["episodes"] == self.episodes:
                progress["figures"] = _validate(policy, validation)
                curves = {f"evaluation/{name}": value for name, value in progress["figures"].items()}
                reporter.log(imitator.optimiser.steps, {"learning/episodes": progress["episodes"], **losses, **curves})
            reporter.progress("episodes", progress["episodes"], self.episodes, progress["figures"])
            reporter.checkpoint(
                lambda: {"imitator": imitator.state(), "random": rng.bit_generator.state, "progress": progress}
            )
        return weights_of(policy)

    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        policy, course = self.policy(problem, weights), journey.course
        unfamiliar = _unfamiliar(journey)
        if not np.allclose(policy.learned_train.cpu().numpy(), _signature(course), rtol=0.02, atol=0):
            unfamiliar.append(
                f"train {course.train.name} (it learned another; `trainctl train` remakes it for this one)"
            )
        if unfamiliar:
            message = (
                f"the generalist has not seen {', '.join(unfamiliar)}. It stays safe, but may be late or wasteful."
            )
            warnings.warn(message, InputWarning, stacklevel=2)
        return policy.driver(measure)

    def export(self, problem: CruiseProblem, weights: Weights | None) -> Export:
        return self.policy(problem, weights).export(problem.journeys[0], measure)
