"""Train Stable-Baselines3's PPO on trainctl/Cruise-v2, and compare its trip with the optimal one."""

import gymnasium
from stable_baselines3 import PPO
from stable_baselines3.common.env_util import make_vec_env

import trainctl

SECTION = [
    "section.length_m=900",
    "section.trip_time_s=95",
    "section.speed_limits_kmh=[[0,40],[150,70]]",
    "section.gradients_permille=[[0,0],[300,12],[600,0]]",
]


def make():
    return gymnasium.make("trainctl/Cruise-v2", overrides=SECTION)


settings = {"n_steps": 128, "batch_size": 128, "n_epochs": 4, "learning_rate": 2e-3}
model = PPO("MlpPolicy", make_vec_env(make, 4), gamma=1.0, seed=0, policy_kwargs={"log_std_init": -1}, **settings)
model.policy.action_net.bias.data += 0.4  # beginning with gentle traction saves some 30,000 steps
model.learn(12_000)  # a short training; algo=ppo takes some 500,000 steps

env, price = make(), 10
observation, info = env.reset(options={"time_price": price})
while not info:
    observation, _, _, _, info = env.step(model.predict(observation, deterministic=True)[0])

optimal = trainctl.evaluate("algo=optimal", *SECTION).metrics
cost, target = (run["energy_index"] + price * run["trip_time_s"] for run in (info, optimal))
assert cost < 1.15 * target  # the untrained policy costs about 1.8 times as much
