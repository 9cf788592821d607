"""The registered Gymnasium environments, configured by the same overrides as the command line."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from trainctl.config.arguments import Arguments
from trainctl.config.composition import Composer
from trainctl.config.job import build_setup, build_task
from trainctl.config.options import Options
from trainctl.tasks.gym_adapters import BatchEnv, SingleEnv


def _episode_maker(task_name: str, overrides: Sequence[str], config_dir: str | Path | None) -> Any:
    options = Options(Path(config_dir).absolute() if config_dir else None)
    config = Composer(options).compose(Arguments.split([f"task={task_name}", *overrides]).overrides)
    task: Any = build_task(config, options)
    return partial(task.episodes, task.prepare(build_setup(config)))


def _single(task_name: str, overrides: Sequence[str] = (), config_dir: str | Path | None = None) -> SingleEnv:
    return SingleEnv(_episode_maker(task_name, overrides, config_dir)(1))


parking, tracking = (partial(_single, name) for name in ("parking", "tracking"))


def cruise(edition: int, overrides: Sequence[str] = (), config_dir: str | Path | None = None) -> SingleEnv:
    return _single("cruise", [f"task.edition={edition}", *overrides], config_dir)


def cruise_vector(
    edition: int, num_envs: int = 1, overrides: Sequence[str] = (), config_dir: str | Path | None = None
) -> BatchEnv:
    return BatchEnv(_episode_maker("cruise", [f"task.edition={edition}", *overrides], config_dir), num_envs)
