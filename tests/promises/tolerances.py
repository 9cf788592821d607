"""What a stored policy keeps. A better shield or forecast may move its last digits."""

import pytest


def assert_evaluates_as_it_did(then, now):
    if "energy_index" not in then:  # no shield has a part in it
        assert {key: now[key] for key in then} == pytest.approx(then, rel=2e-3, abs=0.02)
        return
    assert then.keys() <= now.keys()
    assert now["safe"] == 1 and abs(now["stop_error_m"]) <= 0.3
    assert now["punctual"] >= then["punctual"]
    assert now["time_error_s"] == pytest.approx(then["time_error_s"], rel=0.03, abs=0.2)
    assert now["energy_index"] == pytest.approx(then["energy_index"], rel=0.03)


def assert_steps_as_it_did(then, now):
    """Rows of an action, the observation and the reward. The first five columns hold no forecast."""
    assert now[:, :5] == pytest.approx(then[:, :5], abs=1e-3)
    assert (abs(now - then) <= 0.03 * abs(then).max(0)).all()
