"""The registered Gymnasium environments, configured by the same overrides as the command line."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from trainctl.commands.process import keeping_surroundings
from trainctl.commands.rendering import RENDERERS
from trainctl.config.arguments import Arguments
from trainctl.config.builder import convert
from trainctl.config.composition import Composer
from trainctl.config.job import build_setup, build_task
from trainctl.config.options import Options
from trainctl.config.overrides import key_of
from trainctl.errors import as_typed, warn_of_no_effect
from trainctl.legacy.guided.episodes import GuidedEpisodes
from trainctl.tasks.cruise.inputs.joined import DEFAULT
from trainctl.tasks.cruise.timekeeping import USUAL_RANGE, Timekeeping, TripTimeRange, timekeeping_for
from trainctl.tasks.gym_adapters import BatchEnv, SingleEnv
from trainctl.values import Config


def _cruise_v2(task: Any, problem: Any, config: Config, options: Options, count: int) -> Any:
    algo = config["algo"]
    inputs = convert(tuple[str, ...] | None, algo.get("inputs"), "algo.inputs")
    timekeeping = timekeeping_for(
        convert(Timekeeping, algo.get("timekeeping") or "rehearsed", "algo.timekeeping"),
        convert(TripTimeRange, algo.get("trip_time_range", list(USUAL_RANGE)), "algo.trip_time_range"),
    )
    idle = {"arrival": "every trip arrives"}
    if not timekeeping:
        idle |= dict.fromkeys(("late", "time_error"), "time has a price there. Add algo.timekeeping=learned")
    for name, reason in idle.items():
        message = f"reward.{name} has no effect on trainctl/Cruise-v2, since {reason}."
        warn_of_no_effect(f"reward.{name}", config["reward"][name] != options.default_reward()[name], message)
    return task.episodes_v2(problem, count, DEFAULT if inputs is None else inputs, timekeeping)


def _episodes(task_name: str, priced: bool, words: Sequence[str], config_dir: str | Path | None, count: int) -> Any:
    options = Options(Path(config_dir).expanduser().absolute() if config_dir else None)
    composer = Composer(options, generation=None if priced else "guided")
    with keeping_surroundings(), as_typed([*map(key_of, words)]):
        config = composer.compose(Arguments.split([f"task={task_name}", *words]).overrides)
        task: Any = build_task(config, options)
        problem = task.prepare(build_setup(config, task.setup_class, options))
        if priced:
            return _cruise_v2(task, problem, config, options, count)
        if task_name == "cruise":
            task.check_environment(problem)
            return GuidedEpisodes(problem, count)
        return task.episodes(problem, count)


def single(
    task: str,
    preset: Sequence[str] = (),
    overrides: Sequence[str] = (),
    config_dir: str | Path | None = None,
    render_mode: str | None = None,
    priced: bool = False,
) -> SingleEnv:
    """`preset` holds the words that keep an earlier version of the environment as it was. Cruise-v2 is `priced`."""
    episodes = _episodes(task, priced, [*preset, *overrides], config_dir, 1)
    return SingleEnv(episodes, RENDERERS[task], render_mode)


def vector(
    task: str,
    num_envs: int = 1,
    preset: Sequence[str] = (),
    overrides: Sequence[str] = (),
    config_dir: str | Path | None = None,
    render_mode: str | None = None,
    priced: bool = False,
    max_episode_steps: int | None = None,
) -> BatchEnv:
    episodes = _episodes(task, priced, [*preset, *overrides], config_dir, num_envs)
    max_steps = math.inf if max_episode_steps in (None, -1) else max_episode_steps  # as in gymnasium.make
    return BatchEnv(episodes, num_envs, RENDERERS[task], render_mode, max_steps)


single.metadata = SingleEnv.metadata  # type: ignore[attr-defined]  # from which gymnasium.make offers "human" too
