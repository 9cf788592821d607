"""The generalist's network, and what it was not made for."""

import numpy as np
import torch

from trainctl.driving.journey import Journey
from trainctl.driving.shield.rules import JERK_MPS3
from trainctl.learning.ddpg import Actor
from trainctl.railway import generator
from trainctl.railway.arrays import Floats
from trainctl.railway.course import Course
from trainctl.railway.optimum.planner import minimum_time_s
from trainctl.railway.units import KMH
from trainctl.tasks.cruise.actions import Actions
from trainctl.tasks.cruise.generalist.lookahead import FEATURES
from trainctl.tasks.cruise.policy import Policy


def signature(course: Course) -> Floats:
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
        super().__init__(network, FEATURES, course.vehicle, Actions())
        self.register_buffer("learned_train", torch.tensor(signature(course)))

    def forward(self, measured: torch.Tensor) -> torch.Tensor:
        last = measured[:, 0]
        # After the shield has braked for a limit, a slow release would lose speed for nothing.
        return super().forward(measured).maximum(last - JERK_MPS3).minimum(last.clamp(min=0) + JERK_MPS3)


def unfamiliar_features(journey: Journey) -> list[str]:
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
