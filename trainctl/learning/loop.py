"""The learning loop of every off-policy agent."""

import copy
import math
from collections.abc import Callable, Mapping

import numpy as np

from trainctl.errors import RunError
from trainctl.learning.agent import Agent
from trainctl.learning.environments import Environments
from trainctl.learning.monitor import Monitor, State
from trainctl.learning.networks import load_weights
from trainctl.learning.replay import Replay
from trainctl.learning.schedule import Evaluate, Progress

Accept = Callable[[Mapping[str, float]], bool]  # whether the best figures so far need no further attempt


def check_losses(losses: Mapping[str, float], updates: int) -> None:
    for name, value in losses.items():
        if not math.isfinite(value):
            raise RunError(
                f"{name} became {'NaN' if math.isnan(value) else 'infinite'} at update {updates}. "
                "Lower algo.learning_rate, or the reward's weights."
            )


def learn(
    agent: Agent,
    environments: Environments,
    evaluate: Evaluate,
    rng: np.random.Generator,
    monitor: Monitor,
    accept: Accept = lambda _: True,
) -> None:
    """Learn to the schedule's end, and leave the best evaluated weights of any attempt in `agent.policy`."""
    settings, progress = agent.settings, Progress()
    environments.restart(np.ones(settings.environments, bool), rng)
    replay = Replay(settings.replay_size, environments.observations.shape[1])

    untaught = copy.deepcopy(agent.state())

    def state() -> State:
        return {
            "agent": agent.state(),
            "environments": environments.state(),
            "replay": replay.state(),
            "random": rng.bit_generator.state,
            "progress": vars(progress),
        }

    if saved := monitor.resumed():
        agent.restore(saved["agent"])
        environments.restore(saved["environments"])
        replay.restore(saved["replay"])
        rng.bit_generator.state = saved["random"]
        progress = Progress(**saved["progress"])
    else:
        progress.keep_if_best(settings, agent.policy, evaluate, monitor)

    while not progress.is_over(settings):
        share = progress.settled_share(settings)
        exploration = settings.exploration + share * (settings.final_exploration - settings.exploration)
        exploration = min(progress.attempt * exploration, 1.0)  # or an attempt could fall into the last one's trap
        rate_scale = progress.rate_scale(settings)

        observations = environments.observations
        actions = agent.explore(observations, exploration, rng)
        check_losses({"the policy's action": actions.sum()}, progress.updates)
        step = environments.step(actions)
        progress.decisions += len(actions)
        replay.add(observations, actions, settings.compressed(step.rewards), step.observations, step.terminated)
        ended = step.terminated | step.truncated
        if ended.any():
            environments.restart(ended, rng)
            progress.episodes += int(ended.sum())

        for _ in range(settings.updates_per_step if replay.added >= settings.batch_size else 0):
            progress.losses |= agent.update(replay.sample(settings.batch_size, rng, agent.device), rate_scale)
            progress.updates += 1
            check_losses(progress.losses, progress.updates)
            if progress.updates % settings.evaluate_every == 0:
                progress.keep_if_best(settings, agent.policy, evaluate, monitor)
        failed = progress.is_over(settings) and not accept(progress.best_figures)
        if failed and progress.attempt < settings.attempts and progress.episodes < settings.episodes:
            progress.attempt, progress.began_at, replay.added = progress.attempt + 1, progress.updates, 0
            agent.restore(untaught)
            environments.restart(np.ones(settings.environments, bool), rng)
        progress.show(settings, monitor)
        monitor.checkpoint(state)

    if progress.updates % settings.evaluate_every:
        progress.keep_if_best(settings, agent.policy, evaluate, monitor)
    load_weights(agent.policy, progress.best_weights)
