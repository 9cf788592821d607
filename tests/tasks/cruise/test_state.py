"""What a controller is handed, and what it is not."""

import copy
import pickle
from dataclasses import FrozenInstanceError, dataclass

import gymnasium
import numpy as np
import pytest

from scripts.common import job
from trainctl.driving.fleet import Fleet
from trainctl.railway.disturbance import Disturbance
from trainctl.tasks.cruise.problem import CruiseAlgorithm
from trainctl.tasks.cruise.state import State, model_of, state_of

ARRAYS = "time_s position_m speed_mps last_command_mps2 length_m planned_s control_mps2 traction_work braking_work"
RETIMED = ("task.retime_at_s=20", "task.retime_by_s=300")


def seen_by_a_driver(*words):
    """The problem and the journey, each second's state, and the outcome."""
    handed, states = [], []

    @dataclass(frozen=True, kw_only=True)
    class Watching(CruiseAlgorithm):
        def driver(self, problem, journey, weights):
            handed.extend([problem, journey])
            return lambda state: states.append(state) or np.where(state.time_s < 30, 0.6, 0.0)

    outcome = Watching(name="watching").outcome(job("algo=constant", *words).problem, 0, None)
    return *handed, states, outcome


def test_no_part_of_the_state_can_be_written():
    state = seen_by_a_driver()[2][5]
    assert type(state) is State and len(state) == 1
    for values in (*(getattr(state, name) for name in [*ARRAYS.split(), "comfort_index"]), state.limit_mps()):
        with pytest.raises(ValueError, match="read-only"):
            values += 0.1
    with pytest.raises(FrozenInstanceError):
        state.planned_s = np.ones(1)
    assert state.time_s.tolist() == [5]  # it stays that moment's


def test_a_write_to_the_journey_changes_neither_the_real_train_nor_its_bound():
    problem = job("algo=constant").problem
    for known in (problem.as_planned(), problem.as_modelled()):
        known.journeys[0].course.vehicle["max_traction"] *= 0.8
        known.journeys[0].course.pieces["limit_mps"] *= 2
    real = problem.journeys[0].course
    assert real.vehicle["max_traction"] == pytest.approx(0.6) and real.pieces["limit_mps"].max() < 25


def test_a_driver_is_told_neither_the_draws_nor_the_coming_retiming():
    problem, journey, states, _ = seen_by_a_driver(*RETIMED, "task.disturbance.traction_gain=0.8")
    for known in (journey, *problem.journeys):
        assert (known.retime_at_s, known.retime_by_s, known.disturbance) == (np.inf, 0, Disturbance())
    assert problem.disturbance_seed is None
    assert [states[second].planned_s[0] for second in (19, 20)] == [101, 401]
    assert states[15].control_mps2[0] == pytest.approx(0.6, abs=1e-6)  # the real train gives 0.48
    assert model_of(states[-1]).trips["real"]["traction_gain"].tolist() == [1]


def test_a_learner_is_not_told_the_retiming():
    (journey,) = job("algo=ston", *RETIMED).known.journeys
    assert (journey.retime_at_s, journey.retime_by_s) == (np.inf, 0)


@pytest.mark.parametrize("algo", ["mpc", "optimal", "coasting", "pid", "hold_and_coast"])
@pytest.mark.slow
def test_a_built_in_controller_drives_alike_until_the_retiming_comes(algo):
    """At this slack the shield's crawl, which plans keep to, depends on the trip time."""
    plain, retimed = (job(f"algo={algo}", "section.trip_time_s=400", *words) for words in ((), RETIMED))
    early = [each.algo.outcome(each.problem, 0, None).trajectory[:200] for each in (plain, retimed)]
    assert np.array_equal(*early)


def test_the_track_is_looked_up_for_each_train_on_its_own_section():
    steps = "section.speed_limits_kmh=[[0,36],[200,72]]", "section.gradients_permille=[[0,-5],[300,7]]"
    other = job("algo=constant", "section.length_m=500", "section.trip_time_s=90", *steps).problem.journeys[0]
    flat = job(
        "algo=constant",
        "section.speed_limits_kmh=[[0,54]]",
        "section.gradients_permille=[[0,1]]",
        "section.trip_time_s=200",
    )
    state = state_of(Fleet([other, flat.problem.journeys[0], other]))
    assert state.limit_mps().tolist() == [10, 15, 10]
    assert state.limit_mps([200, 5000, 199]).tolist() == [20, 15, 10]
    assert state.gradient_permille([[-10, 300, 1e6]]).tolist() == [[-5, 7, 7], [1, 1, 1], [-5, 7, 7]]


def test_the_control_is_within_the_trains_power():
    _, _, states, outcome = seen_by_a_driver("train=metro_60t", "section.trip_time_s=120")
    driven = outcome.trajectory["control_mps2"][: 10 * len(states) : 10]
    assert [state.control_mps2[0] for state in states] == pytest.approx(driven, abs=5e-3)


@pytest.mark.filterwarnings("ignore:.*is out of date")
@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda env: pickle.loads(pickle.dumps(env))])
@pytest.mark.parametrize(
    "words",
    [
        "Cruise-v0",
        "Cruise-v1",
        "Cruise-v2",
        "Cruise-v2 section=generated",
        "Parking-v1",
        "Tracking-v1",
        "Tracking-v1 task.plant=train",
    ],
)
def test_a_copy_of_an_environment_goes_on_as_the_original_does(duplicate, words):
    name, *overrides = words.split()
    env = gymnasium.make(f"trainctl/{name}", overrides=overrides)
    action = [0.8] if "Cruise" in name else 1
    env.reset(seed=1)
    env.step(action)

    def onward(env):
        seen = [env.step(action)[0] for _ in range(2)]
        return np.array([*seen, env.reset()[0], env.step(action)[0]])

    twin = duplicate(env)
    seen = onward(env)
    assert np.array_equal(onward(twin), seen) and (seen[0] != seen[1]).any()
