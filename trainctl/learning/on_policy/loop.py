"""The on-policy learning loop: step all the environments for a while, fit to that rollout, and discard it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import torch
from gymnasium.vector import VectorEnv

from trainctl.learning.callback import Callback, Counts, check_finite
from trainctl.learning.on_policy.method import PolicyGradient, Rollout
from trainctl.learning.optimisers import OPTIMISERS, OptimiserName
from trainctl.ranges import Count, Fraction, Positive, Range

LEAST_DEVIATION = 1e-6


@dataclass(frozen=True, kw_only=True)
class OnPolicySettings:
    """The loop's keys. Each `final_` value is reached linearly, as the budget is used."""

    group_size: Count = 1  # environments that begin each rollout in one state
    rollout_steps: Annotated[int, Range(1, 100_000)]  # of each environment, between two fits
    epochs: Count  # passes over a rollout
    batch_size: Annotated[int, Range(1, 65_536)]
    trace_decay: Fraction  # λ
    optimiser: OptimiserName = "adam"
    learning_rate: Positive
    final_rate_scale: Fraction
    exploration: Fraction
    final_exploration: Fraction


def lambda_returns(
    rewards: np.ndarray, values: np.ndarray, next_values: np.ndarray, ended: np.ndarray, trace_decay: float
) -> np.ndarray:
    """G = r + V(x') + λ·(G' − V(x')), without a discount (Sutton and Barto, 2018, Eq. 12.18).

    All have the shape (steps, environments). `next_values` are 0 at a terminal state.
    """
    errors, carried = rewards + next_values - values, trace_decay * ~ended
    for step in reversed(range(len(errors) - 1)):
        errors[step] += carried[step] * errors[step + 1]
    return values + errors


def advantages_in_groups(advantages: np.ndarray, group_size: int) -> np.ndarray:
    """Take from each advantage the mean of its group at that step, and scale them to a standard deviation of 1.

    A group's states lie so close that the value's errors cancel, and what is left is the actions' doing.
    """
    groups = advantages.reshape(len(advantages), -1, group_size)
    centred = (groups - groups.mean(2, keepdims=True)).reshape(advantages.shape)
    return centred / max(float(centred.std()), LEAST_DEVIATION)


@torch.no_grad()
def _roll_out(
    method: PolicyGradient,
    env: VectorEnv,
    latest: np.ndarray,
    settings: OnPolicySettings,
    exploration: float,
    counts: Counts,
) -> tuple[Rollout, float, np.ndarray]:
    """Go on from the `latest` observations. Return the rollout, its advantages' deviation, and the new observations."""
    device, rows, timed_out = next(method.parameters()).device, [], []
    for _ in range(settings.rollout_steps):
        actions, outputs = method.explore(torch.from_numpy(latest).to(device), exploration, env.np_random)
        check_finite({"the policy's action": outputs.sum()}, counts.updates)
        following, rewards, terminated, truncated, info = env.step(actions)
        counts.add_step(terminated | truncated)
        rows.append((latest, actions, outputs, rewards, terminated, truncated))
        timed_out += list(info["final_obs"][truncated]) if truncated.any() else []
        latest = following
    observations, actions, outputs, rewards, terminated, truncated = map(np.array, zip(*rows, strict=True))

    def value(states: np.ndarray) -> np.ndarray:
        return method.value(torch.from_numpy(states).flatten(0, -2).to(device)).cpu().numpy().reshape(states.shape[:-1])

    values, ended = value(observations), terminated | truncated
    next_values = np.concatenate([values[1:], value(latest[None])])
    next_values[truncated], next_values[terminated] = value(np.array(timed_out)) if timed_out else 0, 0
    returns = lambda_returns(rewards.astype(np.float32), values, next_values, ended, settings.trace_decay)
    advantages = returns - values
    in_groups = advantages_in_groups(advantages, settings.group_size)
    columns = observations, actions, outputs, returns.astype(np.float32), in_groups.astype(np.float32)
    rollout = Rollout(*(torch.from_numpy(column).flatten(0, 1).to(device) for column in columns))
    return rollout, max(float(advantages.std()), LEAST_DEVIATION), latest


def learn(
    method: PolicyGradient,
    env: VectorEnv,
    settings: OnPolicySettings,
    callback: Callback,
    value_warmup: int = 0,
    regroup: Callable[[], np.ndarray] | None = None,
) -> None:
    """Train `method.policy` in place. `env` has to restart an episode in the step that ends it.

    For the first `value_warmup` updates, only the value learns. With groups, `env` ends a group's episodes together,
    and `regroup` puts each group in one state and returns the observations.
    """
    optimiser, counts = OPTIMISERS[settings.optimiser](method.parameters(), settings.learning_rate), callback.counts
    if saved := callback.resumed():
        optimiser.restore(saved["optimiser"])
        method.load_state_dict(saved.get("buffers", {}), strict=False)
        observations = callback.restore_environment()
    else:
        observations, _ = env.reset()
    callback.evaluate_if_due()

    while not callback.is_done():
        share = callback.share_done()
        exploration = settings.exploration + share * (settings.final_exploration - settings.exploration)
        rate_scale = 1 + share * (settings.final_rate_scale - 1)

        method.eval()
        observations = regroup() if regroup else observations
        rollout, deviation, observations = _roll_out(method, env, observations, settings, exploration, counts)

        method.train()
        for _ in range(settings.epochs):
            order = torch.from_numpy(env.np_random.permutation(len(rollout.returns)))
            for columns in zip(*(column[order].split(settings.batch_size) for column in rollout), strict=True):
                batch = Rollout(*columns)
                advantages = (batch.returns - method.value(batch.observations).squeeze(1)) / deviation
                if counts.updates < value_warmup:
                    losses = {"loss/value": advantages.square().mean()}
                elif regroup:
                    losses = {"loss/baseline": advantages.square().mean()}
                    losses |= method.losses(batch, batch.group_advantages, exploration)
                else:
                    losses = method.losses(batch, advantages, exploration)
                optimiser.minimise(torch.stack([*losses.values()]).sum(), rate_scale)
                counts.updates += 1
        counts.losses = {name: loss.item() for name, loss in losses.items()} | {"learning/return_spread": deviation}
        check_finite(counts.losses, counts.updates)

        callback.evaluate_if_due()
        callback.checkpoint(lambda: {"optimiser": optimiser.state(), "buffers": dict(method.named_buffers())})
