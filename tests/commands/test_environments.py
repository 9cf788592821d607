import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

import trainctl  # noqa: F401  registers the environments


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "overrides"),
    [
        ("Cruise-v1", ["task.disturbance.noise_mps2=0.02"]),
        ("Parking-v0", []),
        ("Tracking-v0", []),
        ("Tracking-v0", ["task.plant=train"]),
    ],
)
def test_gymnasiums_checker_passes(name, overrides):
    check_env(gymnasium.make(f"trainctl/{name}", overrides=overrides).unwrapped, skip_render_check=True)


def episode(traction_steps, *overrides):
    env, rewards, info = gymnasium.make("trainctl/Cruise-v0", overrides=overrides), [], {}
    env.reset(seed=0)
    while not info:
        _, reward, terminated, _, info = env.step([float(len(rewards) < traction_steps)])
        rewards.append(reward)
    return sum(rewards), terminated, info


def test_the_plain_rewards_add_up_to_the_formula():
    total, terminated, info = episode(28, "task.shaping=false")
    assert terminated and info["time_error_s"] > 1
    assert total == pytest.approx(
        -0.13 * info["energy_index"] - 10 * info["comfort_index"] - 400 - 100 * info["time_error_s"]
    )


@pytest.mark.parametrize("shaping", ["true", "false"])
def test_never_arriving_does_not_pay(shaping):
    (crawling, arrived, _), (late, *_), (on_time, *_) = (
        episode(steps, f"task.shaping={shaping}") for steps in (0, 22, 30)
    )
    assert not arrived
    assert crawling < late < on_time


def test_the_vector_form_steps_as_single_ones_do_and_restarts():
    vector, single = gymnasium.make_vec("trainctl/Cruise-v0", 2), gymnasium.make("trainctl/Cruise-v0")
    first, _ = vector.reset(seed=0)
    single.reset(seed=0)
    done = False
    while not done:
        observations, rewards, terminated, _, info = vector.step(np.array([[1.0], [0.4]]))
        observation, reward, done, *_ = single.step([1.0])
        assert (observations[0].tolist(), rewards[0], terminated[0]) == (observation.tolist(), reward, done)
    assert info["_safe"].tolist() == [True, False]
    observations, rewards, *_ = vector.step(np.ones((2, 1)))
    assert (observations[0].tolist(), rewards[0]) == (first[0].tolist(), 0)


def test_a_nan_action_is_refused():
    env = gymnasium.make("trainctl/Cruise-v0")
    env.reset()
    with pytest.raises(ValueError, match="action"):
        env.step([float("nan")])
