"""The learning loop of every off-policy agent."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from trainctl.errors import RunError
from trainctl.learning.agent import Agent
from trainctl.learning.environments import Environments
from trainctl.learning.monitor import Monitor, State, Weights
from trainctl.learning.networks import load_weights, weights_of
from trainctl.learning.replay import Replay

Evaluate = Callable[[], dict[str, float]]  # figures of the current policy; the highest `score` is the best


@dataclass
class _Progress:
    episodes: int = 0
    updates: int = 0
    losses: dict[str, float] = field(default_factory=dict)
    best_figures: dict[str, float] = field(default_factory=dict)
    best_weights: Weights = field(default_factory=dict)


def check_losses(losses: Mapping[str, float], updates: int) -> None:
    for name, value in losses.items():
        if not math.isfinite(value):
            raise RunError(
                f"{name} became {'NaN' if math.isnan(value) else 'infinite'} at update {updates}. "
                "Lower algo.learning_rate, or the reward's weights."
            )


def learn(
    agent: Agent, environments: Environments, evaluate: Evaluate, rng: np.random.Generator, monitor: Monitor
) -> None:
    """Learn for the settings' episodes, and leave the best evaluated weights in `agent.policy`."""
    settings, progress = agent.settings, _Progress()
    environments.restart(np.ones(settings.environments, bool), rng)
    replay = Replay(settings.replay_size, environments.observations.shape[1])

    def state() -> State:
        return {
            "agent": agent.state(),
            "environments": environments.state(),
            "replay": replay.state(),
            "random": rng.bit_generator.state,
            "progress": vars(progress),
        }

    def keep_if_best() -> None:
        figures = evaluate()
        if not progress.best_figures or figures["score"] > progress.best_figures["score"]:
            progress.best_figures, progress.best_weights = figures, weights_of(agent.policy)
        curves = {f"evaluation/{name}": value for name, value in figures.items()}
        monitor.log(progress.updates, {"learning/episodes": progress.episodes, **progress.losses, **curves})

    if saved := monitor.resumed():
        agent.restore(saved["agent"])
        environments.restore(saved["environments"])
        replay.restore(saved["replay"])
        rng.bit_generator.state = saved["random"]
        progress = _Progress(**saved["progress"])
    else:
        keep_if_best()

    while progress.episodes < settings.episodes:
        share = progress.episodes / settings.episodes
        exploration = settings.exploration + share * (settings.final_exploration - settings.exploration)
        rate_scale = 1 + share * (settings.final_rate_scale - 1)

        observations = environments.observations
        actions = agent.explore(observations, exploration, rng)
        check_losses({"the policy's action": actions.sum()}, progress.updates)
        step = environments.step(actions)
        replay.add(observations, actions, step.rewards, step.observations, step.terminated)
        ended = step.terminated | step.truncated
        if ended.any():
            environments.restart(ended, rng)
            progress.episodes += int(ended.sum())

        for _ in range(settings.updates_per_step if replay.added >= settings.batch_size else 0):
            progress.losses |= agent.update(replay.sample(settings.batch_size, rng, agent.device), rate_scale)
            progress.updates += 1
            check_losses(progress.losses, progress.updates)
            if progress.updates % settings.evaluate_every == 0:
                keep_if_best()
        monitor.progress(
            "episodes", min(progress.episodes, settings.episodes), settings.episodes, progress.best_figures
        )
        monitor.checkpoint(state)

    if progress.updates % settings.evaluate_every:
        keep_if_best()
    load_weights(agent.policy, progress.best_weights)
