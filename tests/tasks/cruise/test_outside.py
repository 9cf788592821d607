import gymnasium
import numpy as np
import pytest

from scripts.common import job
from trainctl.errors import InputError, RunError


def hold_a_speed(observations):
    """The higher the price of time, the higher the speed."""
    return np.clip(0.3 + observations[:, 3] - observations[:, 2], 0, 0.7)


def outcome(monkeypatch, policy):
    monkeypatch.setattr("__main__.policy", policy, raising=False)
    prepared = job("algo=python", "algo.function=__main__.policy", "section.trip_time_s=112")
    return prepared.algo.outcome(prepared.problem, 0, None).indices


def test_a_function_is_driven_at_the_price_that_keeps_the_time(monkeypatch):
    assert abs(outcome(monkeypatch, hold_a_speed)["time_error_s"][0]) <= 1


@pytest.mark.parametrize(
    ("policy", "told"), [(lambda seen: seen[:, 0] * np.nan, "gave nan"), (lambda seen: 0.5, "one action for each row")]
)
def test_a_function_that_gives_no_actions_is_told_so(monkeypatch, policy, told):
    with pytest.raises(RunError, match=told):
        outcome(monkeypatch, policy)


def test_an_environment_refuses_the_disturbances_seed():
    with pytest.raises(InputError, match=r"reset\(seed=3\)"):
        gymnasium.make("trainctl/Cruise-v2", overrides=["task.disturbance.seed=3"])
