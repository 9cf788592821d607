"""Proximal policy optimisation (Schulman et al., 2017) as a whole learner for trainctl, to copy and change."""

import math
from dataclasses import dataclass

import numpy as np
import torch
from gymnasium.vector import AutoresetMode
from torch import nn

from trainctl.tasks.cruise.learner import CruiseLearner


def network(inputs):
    """From (batch, inputs) to (batch,)."""
    hidden = [nn.Linear(inputs, 64), nn.ReLU(), nn.Linear(64, 64), nn.ReLU()]
    return nn.Sequential(*hidden, nn.Linear(64, 1), nn.Flatten(0))


@dataclass(frozen=True, kw_only=True)
class MyPpo(CruiseLearner):
    """Each field is a key: `algo.clip=0.1`. `decisions`, `environments` and `inputs` are inherited."""

    learning_rate: float
    clip: float
    rollout_steps: int = 16  # of each environment, between two fits
    epochs: int = 2
    batch_size: int = 256
    trace_decay: float = 0.93
    noise: float = 0.25  # on the action; it falls to the next
    final_noise: float = 0.1

    def new_policy(self, inputs):
        """It begins with gentle traction, because a train that stands learns slowly."""
        layers = network(inputs)
        nn.init.zeros_(layers[-2].weight)
        nn.init.constant_(layers[-2].bias, math.atanh(0.4))
        return nn.Sequential(layers, nn.Tanh())

    @torch.no_grad()
    def roll_out(self, policy, value, env, observations, noise):
        """The experience of `rollout_steps` steps, and the observations to go on from."""
        steps = []
        for _ in range(self.rollout_steps):
            seen = torch.from_numpy(observations)
            means, values = policy(seen), value(seen)
            actions = means + noise * torch.randn_like(means)
            observations, rewards, terminated, truncated, info = env.step(actions.numpy())
            # A train whose episode has ended is back at the start already. `final_obs` is where it had got to.
            ended = terminated | truncated
            reached = np.where(ended[:, None], info["final_obs"], observations) if ended.any() else observations
            onward = value(torch.from_numpy(reached)) * torch.from_numpy(~terminated)
            surprises = torch.from_numpy(rewards).float() + onward - values  # no discount: time has its own price
            steps.append((seen, actions, means, values, surprises, torch.from_numpy(~ended)))
        seen, actions, means, values, advantages, goes_on = map(torch.stack, zip(*steps, strict=True))
        for step in reversed(range(self.rollout_steps - 1)):
            advantages[step] += self.trace_decay * goes_on[step] * advantages[step + 1]
        columns = seen, actions, means, values + advantages, (advantages - advantages.mean()) / advantages.std()
        return [column.flatten(0, 1) for column in columns], observations

    def loss(self, policy, value, noise, seen, actions, old_means, returns, advantages):
        means = policy(seen)
        ratios = torch.exp(((actions - old_means) ** 2 - (actions - means) ** 2) / (2 * noise**2))
        gains = torch.minimum(ratios * advantages, ratios.clamp(1 - self.clip, 1 + self.clip) * advantages)
        # Where all nearby actions do the same, as at full traction, nothing else would bring the mean back.
        straying = (means - means.clamp(-0.2, 0.8)) ** 2
        return ((value(seen) - returns) ** 2 + straying - gains).mean()

    def fit(self, policy, env, reporter):
        """Change `policy` in place. trainctl has seeded torch, and evaluates the policy as the decisions pass."""
        assert env.metadata["autoreset_mode"] == AutoresetMode.SAME_STEP
        value = network(env.single_observation_space.shape[0])
        optimiser = torch.optim.Adam([*policy.parameters(), *value.parameters()])
        if saved := reporter.resumed():  # trainctl restores the policy and the environment
            value.load_state_dict(saved["value"])
            optimiser.load_state_dict(saved["optimiser"])
        observations, _ = env.reset()

        while (done := env.decisions / self.decisions) < 1:
            noise = self.noise + done * (self.final_noise - self.noise)
            optimiser.param_groups[0]["lr"] = self.learning_rate * (1 - done)
            experience, observations = self.roll_out(policy, value, env, observations, noise)
            for _ in range(self.epochs):
                for rows in torch.randperm(len(experience[0])).split(self.batch_size):
                    loss = self.loss(policy, value, noise, *(column[rows] for column in experience))
                    optimiser.zero_grad()
                    loss.backward()
                    optimiser.step()
            reporter.log(env.decisions, {"loss/total": loss})
            reporter.checkpoint(lambda: {"value": value.state_dict(), "optimiser": optimiser.state_dict()})
