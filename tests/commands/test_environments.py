import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

import trainctl

pytestmark = pytest.mark.filterwarnings("ignore:.*is out of date")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "overrides"),
    [
        ("Cruise-v1", ["task.disturbance.noise_mps2=0.02"]),
        ("Cruise-v2", ["section=generated"]),
        ("Parking-v1", []),
        ("Tracking-v1", []),
        ("Tracking-v1", ["task.plant=train"]),
    ],
)
def test_gymnasiums_checker_passes(name, overrides):
    env = gymnasium.make(f"trainctl/{name}", overrides=overrides, render_mode="rgb_array")
    check_env(env.unwrapped, skip_render_check=name != "Cruise-v1")
    env.reset(seed=0)
    first = env.render()
    for _ in range(3):
        env.step(env.action_space.high if "Cruise" in name else 0)
    assert first.dtype == np.uint8 and first.shape[2] == 3 and (env.render() != first).any()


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
    (crawling, terminated, info), (late, *_), (on_time, *_) = (
        episode(steps, f"task.shaping={shaping}") for steps in (0, 22, 30)
    )
    assert terminated == (shaping == "false")  # charged for the rest of the trip, or bootstrapped, but not both
    assert info["stop_error_m"] < -100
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


def test_render_mode_none_draws_nothing():
    for env in (gymnasium.make("trainctl/Parking-v0", render_mode=None), noisy_vector(render_mode=None)):
        env.reset()
        assert env.unwrapped.render() is None


NOISY = ["task.disturbance.traction_gain=[0.8,1.2]"]


def noisy_vector(**more):
    return gymnasium.make_vec("trainctl/Cruise-v1", 2, overrides=NOISY, **more)


def after_five_steps(env, action):
    return [env.step(action)[0] for _ in range(5)][-1].tolist()


def test_a_list_of_seeds_gives_each_environment_the_stream_of_a_single_one():
    vector, single, alone = noisy_vector(), gymnasium.make("trainctl/Cruise-v1", overrides=NOISY), []
    for seed in (7, 3):
        single.reset(seed=seed)
        alone.append(after_five_steps(single, [1.0]))
    vector.reset(seed=[7, 3])
    assert after_five_steps(vector, np.ones((2, 1))) == alone
    assert alone[0] != alone[1]
    with pytest.raises(ValueError, match="one for each"):
        vector.reset(seed=[1])


def test_reset_mask_restarts_only_those_that_it_marks():
    vector = noisy_vector(render_mode="rgb_array")
    start = vector.reset(seed=0)[0].tolist()
    moved = after_five_steps(vector, np.ones((2, 1)))
    assert vector.reset(options={"reset_mask": np.array([False, True])})[0].tolist() == [moved[0], start[1]]
    going, restarted = vector.render()
    assert (going != restarted).any()


def priced_episode(action_at, price, *overrides):
    env, rewards, info = gymnasium.make("trainctl/Cruise-v2", overrides=overrides), [], {}
    env.reset(seed=0, options={"time_price": price})
    while not info:
        _, reward, _, _, info = env.step([action_at(len(rewards))])
        rewards.append(reward)
    return sum(rewards), info


def test_cruise_v2s_rewards_add_up_to_energy_time_and_comfort_at_their_prices():
    scale = 2 * (1280 / 101) ** 2 + 1280 * 9.81 * (1.244 + 0.0145 * 45.62 + 0.000136 * 45.62**2) / 1060
    for price, action, jerky in ((10, 0.8, False), (-0.5, 1.0, True)):
        total, info = priced_episode(lambda step, action=action: action * (step < 30), price, "reward.comfort=1.3")
        assert (info["comfort_index"] > 0, info["time_price"]) == (jerky, pytest.approx(price))
        cost = info["energy_index"] + price * info["trip_time_s"] + 1.3 / 0.13 * info["comfort_index"]
        assert total == pytest.approx(-cost / scale, rel=1e-4)


def test_cruise_v2_draws_a_price_at_each_reset_unless_one_is_given():
    env = gymnasium.make_vec("trainctl/Cruise-v2", 2)
    drawn, given = env.reset(seed=0)[0], env.reset(options={"time_price": [5, 5]})[0]
    assert np.flatnonzero(drawn[0] != drawn[1]).tolist() == [3] and np.array_equal(*given)
    for options, message in (({"price": 5}, "takes time_price"), ({"time_price": "dear"}, "J/kg")):
        with pytest.raises(ValueError, match=message):
            env.reset(options=options)


def test_generated_sections_are_new_at_each_reset_and_leave_the_other_trains_alone():
    vector = gymnasium.make_vec("trainctl/Cruise-v2", 2, overrides=["section=generated"])
    single = gymnasium.make("trainctl/Cruise-v2", overrides=["section=generated"])
    vector.reset(seed=[1, 2])
    single.reset(seed=2)
    lengths, info = {vector.unwrapped.episodes.fleet.length_m[0]}, {}
    while not info:
        observations, rewards, _, _, infos = vector.step(np.full((2, 1), 0.8))
        observation, reward, _, _, info = single.step([0.8])
        assert (observations[1].tolist(), rewards[1]) == (observation.tolist(), reward)
        if len(lengths) < 3:
            vector.reset(options={"reset_mask": np.array([True, False])})
            lengths.add(vector.unwrapped.episodes.fleet.length_m[0])
    assert abs(infos["stop_error_m"][1]) < 0.3 and len(lengths) == 3


@pytest.mark.parametrize("name", ["Cruise-v1", "Cruise-v2"])
def test_make_vec_takes_max_episode_steps(name):
    env = gymnasium.make_vec(f"trainctl/{name}", 2, max_episode_steps=3)
    env.reset(seed=0)
    assert [env.step(np.ones((2, 1)))[3].all() for _ in range(7)] == [False, False, True, False, False, False, True]


@pytest.mark.parametrize("name", ["Cruise-v1", "Cruise-v2"])
def test_an_environment_says_that_it_drives_only_the_first_section_of_a_line(name):
    line = ["section=yizhuang", "section.to_stop=3", "task.stop_at_stations=true"]
    with pytest.warns(trainctl.InputWarning, match="of this way's 3 it takes only the first"):
        gymnasium.make(f"trainctl/{name}", overrides=line)


def test_cruise_v2_refuses_the_guided_environments_keys():
    with pytest.raises(trainctl.InputError, match="use trainctl/Cruise-v1"):
        gymnasium.make("trainctl/Cruise-v2", overrides=["task.shaping=false"])
