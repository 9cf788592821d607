"""Before format 3, `algo=ston` and its like were the guided learners. What was written for those keeps them.

`conf/legacy/` holds options of those names that stand for the `_guided` ones, and is then searched first.
"""

from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from pathlib import Path

from trainctl.legacy.class_names import lasting_name
from trainctl.readers.yaml_text import read_yaml
from trainctl.values import Config

CONF = Path(str(files("trainctl.conf")))
GUIDED_FOLDER = CONF / "legacy"
UNGUIDED_SINCE_FORMAT = 3
TASK_DEFAULTS = {"task.edition": 1, "task.shaping": True, "task.observation": "full"}  # of the guided learners


@cache
def _own_keys(suffix: str, other_suffix: str) -> dict[str, set[str]]:
    """By the stored name of an unguided class: the keys that only one of the two namesakes has."""
    keys = {}
    for name in (path.stem for path in (GUIDED_FOLDER / "algo").glob("*.yaml")):
        own, other = (read_yaml(CONF / f"algo/{name}{ending}.yaml") for ending in (suffix, other_suffix))
        keys[f"trainctl:cruise/unguided/{name}"] = {f"algo.{key}" for key in own.keys() - other.keys()}
    return keys


def guided_key(keys: Iterable[str], algo_class: str | None = None) -> str | None:
    """One of `keys` that only the guided namesake of this unguided class has; by default, of any of them."""
    if algo_class is not None and not algo_class.startswith("trainctl:cruise/unguided/"):
        return None
    own = _own_keys("_guided", "")
    if algo_class and algo_class not in own:
        return None
    wanted = own[algo_class] if algo_class else set().union(*own.values())
    return min(set(keys) & (wanted | TASK_DEFAULTS.keys()), default=None)


def is_unguided_key(key: str) -> bool:
    return any(key in keys for keys in _own_keys("", "_guided").values())


def guided_option(algo: Config) -> str | None:
    """`ston_guided` or its like, if that option has this algorithm's class."""
    classes = algo.get("_tasks_")
    folder, _, name = lasting_name(classes.get("cruise") if isinstance(classes, dict) else "").rpartition("/")
    return f"{name}_guided" if folder == "trainctl:cruise/guided" else None


def paper_learner(task: Config, algo: Config) -> Config:
    """A learner whose guide is taken away is the paper's: its name and class then, or else nothing."""
    name = (guided_option(algo) or "").removesuffix("_guided")
    unguided = {"edition": 1, "shaping": False, "observation": "position_speed"}
    if name not in ("itor", "stod", "ston") or any(task.get(key) != value for key, value in unguided.items()):
        return {}
    is_renamed = algo.get("name") not in (name, f"{name}_guided")
    return {"_tasks_": {"cruise": f"trainctl:cruise/paper/{name}"}} | ({} if is_renamed else {"name": f"{name}_paper"})


def with_guided_name(algo: Config) -> Config:
    """A guided learner is called so, also in a stored run or in a user's copy of an earlier file."""
    option = guided_option(algo)
    return algo | {"name": option} if option == f"{algo.get('name')}_guided" else algo
