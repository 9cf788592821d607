"""The learning loop: drive all the environments for a while, fit to that experience, and discard it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
import torch
from gymnasium.vector import VectorEnv

from trainctl.learning.adam import Adam
from trainctl.learning.loop import check_losses
from trainctl.learning.monitor import Monitor
from trainctl.learning.multistep.method import Experience, Method
from trainctl.learning.pace import Pace
from trainctl.learning.soap import Soap
from trainctl.ranges import Count, Fraction, Index, Positive, Range

LEAST_SPREAD = 1e-6
OPTIMISERS = {"adam": Adam, "soap": Soap}


@dataclass(frozen=True, kw_only=True)
class MultistepSettings:
    """A `final_` value is reached linearly over the `decisions`, or over the `episodes` if that is sooner."""

    decisions: Count  # of all the environments together
    episodes: Index
    environments: Annotated[int, Range(1, 4096)]
    group_size: Count = 1  # environments that begin each rollout in one state
    rollout_steps: Annotated[int, Range(1, 100_000)]  # of each environment, between two fits
    epochs: Count  # passes over a rollout
    batch_size: Annotated[int, Range(1, 65_536)]
    trace_decay: Fraction  # λ
    optimiser: Literal["adam", "soap"] = "adam"
    learning_rate: Positive
    final_rate_scale: Fraction
    exploration: Fraction
    final_exploration: Fraction
    evaluate_every: Count  # updates

    @property
    def pace(self) -> Pace:
        rollout = self.environments * self.rollout_steps
        updates = self.epochs * math.ceil(rollout / self.batch_size)
        return Pace(self.decisions, self.episodes, rollout, updates, self.evaluate_every)


def lambda_returns(
    rewards: np.ndarray, values: np.ndarray, next_values: np.ndarray, ended: np.ndarray, trace_decay: float
) -> np.ndarray:
    """G = r + V(x') + λ·(G' − V(x')), without a discount (Sutton and Barto, 2018, Eq. 12.18). All (steps, copies).

    `next_values` are 0 at a terminal state. No trace passes the end of an episode.
    """
    errors, carried = rewards + next_values - values, trace_decay * ~ended
    for step in reversed(range(len(errors) - 1)):
        errors[step] += carried[step] * errors[step + 1]
    return values + errors


def leads_in_groups(surplus: np.ndarray, group_size: int) -> np.ndarray:
    """Each return's surplus over its value, less the mean of its group at that step. Scaled to a spread of 1.

    A group's states lie so close that the value's errors cancel, and what is left is the actions' doing.
    """
    groups = surplus.reshape(len(surplus), -1, group_size)
    leads = (groups - groups.mean(2, keepdims=True)).reshape(surplus.shape)
    return leads / max(float(leads.std()), LEAST_SPREAD)


@torch.no_grad()
def _roll_out(
    method: Method, env: VectorEnv, latest: np.ndarray, settings: MultistepSettings, amount: float, updates: int
) -> tuple[Experience, float, int, np.ndarray]:
    """The experience, the spread of its returns around their values, how many episodes ended, and what is seen now."""
    device, rows, cut_short = next(method.parameters()).device, [], []
    for _ in range(settings.rollout_steps):
        actions, intentions = method.explore(torch.from_numpy(latest).to(device), amount, env.np_random)
        check_losses({"the policy's action": intentions.sum()}, updates)
        following, rewards, terminated, truncated, info = env.step(actions)
        rows.append((latest, actions, intentions, rewards, terminated, truncated))
        cut_short += list(info["final_obs"][truncated]) if truncated.any() else []
        latest = following
    observations, actions, intentions, rewards, terminated, truncated = map(np.array, zip(*rows, strict=True))

    def value(states: np.ndarray) -> np.ndarray:
        return method.value(torch.from_numpy(states).flatten(0, -2).to(device)).cpu().numpy().reshape(states.shape[:-1])

    values, ended = value(observations), terminated | truncated
    next_values = np.concatenate([values[1:], value(latest[None])])
    next_values[truncated], next_values[terminated] = value(np.array(cut_short)) if cut_short else 0, 0
    returns = lambda_returns(rewards.astype(np.float32), values, next_values, ended, settings.trace_decay)
    surplus = returns - values
    leads = leads_in_groups(surplus, settings.group_size)
    columns = observations, actions, intentions, returns.astype(np.float32), leads.astype(np.float32)
    experience = Experience(*(torch.from_numpy(column).flatten(0, 1).to(device) for column in columns))
    return experience, max(float(surplus.std()), LEAST_SPREAD), int(ended.sum()), latest


def learn(
    method: Method,
    env: VectorEnv,
    settings: MultistepSettings,
    monitor: Monitor,
    value_first: int = 0,
    regroup: Callable[[], np.ndarray] | None = None,
) -> None:
    """Leave the last policy in `method.policy`. `env` restarts an episode in the step that ends it.

    For the first `value_first` updates, only the value learns.
    With groups, `env` ends a group's episodes together, and `regroup` puts each in one state and gives what is seen.
    """
    optimiser, pace = OPTIMISERS[settings.optimiser](method.parameters(), settings.learning_rate), settings.pace
    progress, buffers = {"decisions": 0, "episodes": 0}, dict(method.named_buffers())
    if saved := monitor.resumed():
        optimiser.restore(saved["optimiser"])
        progress = {name: saved["progress"][name] for name in progress}
        method.load_state_dict(saved.get("buffers", {}), strict=False)
    observations, _ = env.reset()

    while (share := pace.share_done(**progress)) < 1:
        amount = settings.exploration + share * (settings.final_exploration - settings.exploration)
        method.eval()
        experience, spread, ended, observations = _roll_out(
            method, env, regroup() if regroup else observations, settings, amount, optimiser.steps
        )
        progress["decisions"] += len(experience.returns)
        progress["episodes"] += ended
        evaluations = optimiser.steps // settings.evaluate_every
        method.train()
        for _ in range(settings.epochs):
            order = torch.from_numpy(env.np_random.permutation(len(experience.returns)))
            for columns in zip(*(column[order].split(settings.batch_size) for column in experience), strict=True):
                batch = Experience(*columns)
                surplus = (batch.returns - method.value(batch.observations).squeeze(1)) / spread
                if optimiser.steps < value_first:
                    losses = {"loss/value": surplus.square().mean()}
                elif regroup:
                    losses = {"loss/baseline": surplus.square().mean(), **method.losses(batch, batch.leads, amount)}
                else:
                    losses = method.losses(batch, surplus, amount)
                optimiser.minimise(torch.stack([*losses.values()]).sum(), 1 + share * (settings.final_rate_scale - 1))
        latest = {name: loss.item() for name, loss in losses.items()} | {"learning/return_spread": spread}
        check_losses(latest, optimiser.steps)
        if optimiser.steps // settings.evaluate_every > evaluations or pace.share_done(**progress) == 1:
            monitor.log(optimiser.steps, latest)
        monitor.checkpoint(lambda: {"optimiser": optimiser.state(), "buffers": buffers, "progress": progress})
