"""The learning loop: drive all the environments for a while, fit to that experience, and discard it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import torch

from trainctl.learning.adam import Adam
from trainctl.learning.environments import Environments
from trainctl.learning.loop import check_losses
from trainctl.learning.monitor import Monitor, State
from trainctl.learning.multistep.method import Experience, Method
from trainctl.ranges import Count, Fraction, Index, Positive, Range

LEAST_SPREAD = 1e-6


@dataclass(frozen=True, kw_only=True)
class MultistepSettings:
    """A `final_` value is reached linearly over the `decisions`, or over the `episodes` if that is sooner."""

    decisions: Count  # of all the environments together
    episodes: Index
    environments: Annotated[int, Range(1, 4096)]
    rollout_steps: Annotated[int, Range(1, 100_000)]  # of each environment, between two fits
    epochs: Count  # passes over a rollout
    batch_size: Annotated[int, Range(1, 65_536)]
    trace_decay: Fraction  # λ
    learning_rate: Positive
    final_rate_scale: Fraction
    exploration: Fraction
    final_exploration: Fraction
    evaluate_every: Count  # updates

    def share_done(self, progress: State) -> float:
        by_episodes = progress["episodes"] / self.episodes if self.episodes else 1.0
        return min(max(progress["decisions"] / self.decisions, by_episodes), 1.0)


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


@torch.no_grad()
def _roll_out(
    method: Method,
    environments: Environments,
    settings: MultistepSettings,
    amount: float,
    updates: int,
    rng: np.random.Generator,
) -> tuple[Experience, float, int]:
    """The experience, the spread of its returns around their values, and how many episodes ended."""
    device, rows = next(method.parameters()).device, []
    for _ in range(settings.rollout_steps):
        observations = environments.observations
        actions, intentions = method.explore(torch.from_numpy(observations).to(device), amount, rng)
        check_losses({"the policy's action": intentions.sum()}, updates)
        step = environments.step(actions)
        rows.append((observations, actions, intentions, *step))
        if (ended := step.terminated | step.truncated).any():
            environments.restart(ended, rng)
    observations, actions, intentions, following, rewards, terminated, truncated = map(
        np.array, zip(*rows, strict=True)
    )

    def value(states: np.ndarray) -> np.ndarray:
        return method.value(torch.from_numpy(states).to(device)).squeeze(-1).cpu().numpy()

    values, ended = value(observations), terminated | truncated
    next_values = np.concatenate([values[1:], value(following[-1:])])
    next_values[truncated], next_values[terminated] = value(following[truncated]), 0
    returns = lambda_returns(rewards.astype(np.float32), values, next_values, ended, settings.trace_decay)
    columns = observations, actions, intentions, returns.astype(np.float32)
    experience = Experience(*(torch.from_numpy(column).flatten(0, 1).to(device) for column in columns))
    return experience, max(float((returns - values).std()), LEAST_SPREAD), int(ended.sum())


def learn(
    method: Method,
    environments: Environments,
    settings: MultistepSettings,
    evaluate: Callable[[], dict[str, float]],
    rng: np.random.Generator,
    monitor: Monitor,
) -> None:
    """Leave the last policy in `method.policy`. `evaluate` gives the figures for the learning curves."""
    optimiser = Adam(method.parameters(), settings.learning_rate)
    environments.restart(np.ones(settings.environments, bool), rng)
    progress: State = {"decisions": 0, "episodes": 0, "figures": {}}

    def state() -> State:
        return {
            "optimiser": optimiser.state(),
            "environments": environments.state(),
            "random": rng.bit_generator.state,
            "progress": progress,
        }

    def log(losses: dict[str, float]) -> None:
        progress["figures"] = evaluate()
        curves = {f"evaluation/{name}": value for name, value in progress["figures"].items()}
        counts = {f"learning/{name}": progress[name] for name in ("episodes", "decisions")}
        monitor.log(optimiser.steps, {**counts, **losses, **curves})

    if saved := monitor.resumed():
        optimiser.restore(saved["optimiser"])
        environments.restore(saved["environments"])
        rng.bit_generator.state, progress = saved["random"], saved["progress"]
    else:
        log({})

    while (share := settings.share_done(progress)) < 1:
        amount = settings.exploration + share * (settings.final_exploration - settings.exploration)
        experience, spread, ended = _roll_out(method, environments, settings, amount, optimiser.steps, rng)
        progress["decisions"] += len(experience.returns)
        progress["episodes"] += ended
        evaluations = optimiser.steps // settings.evaluate_every
        for _ in range(settings.epochs):
            order = torch.from_numpy(rng.permutation(len(experience.returns)))
            for columns in zip(*(column[order].split(settings.batch_size) for column in experience), strict=True):
                batch = Experience(*columns)
                surplus = (batch.returns - method.value(batch.observations).squeeze(1)) / spread
                losses = method.losses(batch, surplus, amount)
                optimiser.minimise(torch.stack([*losses.values()]).sum(), 1 + share * (settings.final_rate_scale - 1))
        latest = {name: loss.item() for name, loss in losses.items()} | {"learning/return_spread": spread}
        check_losses(latest, optimiser.steps)
        if optimiser.steps // settings.evaluate_every > evaluations or settings.share_done(progress) == 1:
            log(latest)
        monitor.progress(
            "decisions", min(progress["decisions"], settings.decisions), settings.decisions, progress["figures"]
        )
        monitor.checkpoint(state)
