"""Train PPO on generated sections, and save it as ppo.zip and as ppo.onnx."""

import gymnasium
import torch
from stable_baselines3 import PPO

import trainctl  # noqa: F401  which registers the environment

env = gymnasium.make("trainctl/Cruise-v2", overrides=["section=generated"])
settings = {"n_steps": 512, "batch_size": 128, "n_epochs": 4, "learning_rate": 2e-3}
model = PPO("MlpPolicy", env, gamma=1.0, seed=0, policy_kwargs={"log_std_init": -1}, **settings)
model.policy.action_net.bias.data += 0.4  # begin with gentle traction
model.learn(1024)  # too short a training to arrive on time; 100,000 steps are enough
model.save("ppo.zip")

actor = torch.nn.Sequential(model.policy.mlp_extractor.policy_net, model.policy.action_net).eval()
torch.onnx.export(actor, (torch.zeros(2, 20),), "ppo.onnx", dynamic_shapes=({0: "batch"},))
