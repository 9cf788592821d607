"""The generalist that format 1 stored: other inputs, and one train. Stored runs go on using it."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import torch

from trainctl.driving.fleet import Fleet
from trainctl.driving.forecast import committed, forecast
from trainctl.driving.journey import Journey
from trainctl.driving.shield.rules import JERK_MPS3
from trainctl.learning.monitor import Monitor, Weights
from trainctl.learning.networks import Actor, dense, seeded, with_weights
from trainctl.railway.arrays import Floats, Records
from trainctl.railway.forces import Vehicle
from trainctl.railway.kernel import kernel
from trainctl.tasks.cruise.actions import COAST_BAND, FULL_FROM, Actions
from trainctl.tasks.cruise.algorithms.imitation import generalist
from trainctl.tasks.cruise.feature_policy import Measure
from trainctl.tasks.cruise.features import Feature
from trainctl.tasks.cruise.generalist.teaching import Student, actions_for
from trainctl.tasks.cruise.problem import CruiseProblem

WINDOW_EDGES_M = (0.0, 30.0, 100.0, 200.0, 400.0, 700.0, 1200.0, 2000.0, 5000.0)
NUDGE_MPS = 0.6
_WINDOWS = [f"{start:.0f}_to_{end:.0f}_m" for start, end in itertools.pairwise(WINDOW_EDGES_M)]

FEATURES = (
    Feature("last_command_mps2", "the last command, after the shield", 0.4),
    Feature("control_mps2", "what the traction and brake lags put out now, by the model", 0.4),
    Feature("speed_mps", "speed once the commands under way have acted; so are all that follow", 12.0),
    Feature("distance_left_m", "distance to the mark", 1500.0),
    Feature("time_left_s", "planned arrival less the time now", 100.0),
    Feature("speed_over_needed_mps", "speed less distance_left_m / time_left_s", 1.5, True),
    Feature("coast_error_s", "arrival-time error if the train coasted on", 1.5, True),
    Feature("nudged_coast_error_s", f"the same from a speed {NUDGE_MPS} m/s higher", 1.5, True),
    Feature("hold_error_s", "arrival-time error if it kept at least this speed", 1.5, True),
    Feature("nudged_hold_error_s", f"the same for a speed {2 * NUDGE_MPS} m/s higher", 1.5, True),
    Feature("cap_error_s", "arrival-time error if it held exactly this speed", 1.5, True),
    Feature("flat_out_error_s", "arrival-time error under full traction", 1.5, True),
    Feature("coast_braking_j_per_kg", "energy index still to come if it coasted on", 100.0),
    Feature("nudge_wasted_share", "the share of that nudge's kinetic energy that would be braked away", 0.5),
    Feature("nudge_saved_s", "the time that the nudge would save", 1.0, True),
    *(
        Feature(f"headroom_mps_{w}", "the lowest limit in that window ahead, less the speed", 2.0, True)
        for w in _WINDOWS
    ),
    *(
        Feature(f"drag_mps2_{w}", "mean deceleration by gradient and curves there; 0 past the mark", 0.12)
        for w in _WINDOWS
    ),
)


@kernel
def _windows(trips: Records, pieces: Records, states: Records) -> tuple[Floats, Floats]:
    count = len(WINDOW_EDGES_M) - 1
    headrooms, drags = np.zeros((len(trips), count)), np.zeros((len(trips), count))
    for index, trip in enumerate(trips):
        state, track = states[index], pieces[trip.journey, trip.motion.piece : trip.pieces]
        for window in range(count):
            start, end = (state.position_m + WINDOW_EDGES_M[window], state.position_m + WINDOW_EDGES_M[window + 1])
            limit = math.inf
            for piece in track:
                if piece.start_m >= end:
                    break
                overlap = min(end, piece.end_m) - max(start, piece.start_m)
                if overlap > 0:
                    limit = min(limit, piece.limit_mps)
                    drags[index, window] += piece.drag * overlap / (end - start) if piece.end_m < math.inf else 0.0
            headrooms[index, window] = limit - state.speed_mps
    return headrooms, drags


def measure(fleet: Fleet) -> Floats:
    """The `FEATURES` in their own units: (trains, features)."""
    states = committed(fleet)
    speeds = states["speed_mps"].copy()
    distance = np.maximum(fleet.length_m - states["position_m"], 0)
    time_left = fleet.planned_s - states["time_s"]
    coast_error, coast_work = forecast(fleet, states)
    nudged = states.copy()
    nudged["speed_mps"] += NUDGE_MPS
    nudged_error, nudged_work = forecast(fleet, nudged)
    columns = [
        fleet.last_command_mps2,
        fleet.demand_mps2,
        speeds,
        distance,
        time_left,
        speeds - distance / np.maximum(time_left, 1),
        coast_error,
        nudged_error,
        forecast(fleet, states, speeds)[0],
        forecast(fleet, states, speeds + 2 * NUDGE_MPS)[0],
        forecast(fleet, states, speeds, speeds)[0],
        forecast(fleet, states, math.inf)[0],
        coast_work,
        (nudged_work - coast_work) / (NUDGE_MPS * (speeds + NUDGE_MPS / 2)),
        coast_error - nudged_error,
    ]
    return np.concatenate([np.array(columns).T, *_windows(fleet.trips, fleet.pieces, states)], axis=1, dtype=np.float32)


class OneTrainPolicy(Student):
    def __init__(self, network: Actor, vehicle: Vehicle) -> None:
        super().__init__(network, FEATURES, vehicle, Actions())
        self.register_buffer("learned_train", torch.zeros(8))  # stored with the weights

    def forward(self, measured: torch.Tensor) -> torch.Tensor:
        last = measured[:, 0]
        return super().forward(measured).maximum(last - JERK_MPS3).minimum(last.clamp(min=0) + JERK_MPS3)

    def inputs(self, journeys: Sequence[Journey]) -> Measure:
        return measure

    def right_actions(self, measured: Floats, commands: Floats) -> tuple[Floats, Floats]:
        traction, braking = self.caps.tolist()
        shares = np.clip(commands / np.where(commands > 0, traction, braking), -1, 1)
        return actions_for(shares, shares == 1, COAST_BAND, FULL_FROM)


@dataclass(frozen=True, kw_only=True)
class Generalist(generalist.Generalist):
    """A stored config does not tell the formats apart. Its weights and its checkpoint do."""

    def _one_train_policy(self, problem: CruiseProblem, weights: Weights | None) -> Student:
        network = seeded(problem.setup.seed, lambda: Actor(dense(self.hidden_units, "relu"), len(FEATURES)))
        return with_weights(OneTrainPolicy(network, problem.journeys[0].course.vehicle), weights, problem.setup.device)

    def policy(self, problem: CruiseProblem, weights: Weights | None = None) -> Student:
        return (self._one_train_policy if "learned_train" in (weights or ()) else super().policy)(problem, weights)

    def learn(self, problem: CruiseProblem, reporter: Monitor) -> Weights:
        saved = reporter.resumed()
        if saved is None or saved["imitator"]["examples"].shape[1] != len(FEATURES) + 2:
            return super().learn(problem, reporter)
        saved["progress"].setdefault("rounds", saved["progress"]["episodes"] // generalist.EPISODES_A_ROUND)
        return self.imitate(problem, self._one_train_policy(problem, None), reporter, own_train_share=1)
