"""`algo=ston` and its like have named other learners before. What was written for one of those keeps it.

Up to format 2 they named the guided learners. Up to format 4, `ston`, `stod` and `itor` named the on-policy ones, and
`sac` and `td3` still the guided ones. Each of these two generations has a folder under `conf/legacy/`, whose options
stand in for today's of the same name when that folder is searched first.
"""

from collections.abc import Iterable
from importlib.resources import files
from pathlib import Path
from typing import Literal, NamedTuple

from trainctl.legacy.class_names import GENERALIST, lasting_name
from trainctl.values import Config

Generation = Literal["guided", "on_policy"]
GENERATIONS: dict[Generation, int] = {"guided": 2, "on_policy": 4}  # each with its last format, the oldest first
STAND_INS = Path(str(files("trainctl.conf"))) / "legacy"
TASK_DEFAULTS = {"task.edition": 1, "task.shaping": True, "task.observation": "full"}  # of the guided learners


class EarlierKey(NamedTuple):
    generation: Generation  # whose learners have it
    today: str | None = None  # today's key of that meaning


# The keys that today's learners lack. None of today's may take one of these names.
EARLIER_KEYS = {
    **dict.fromkeys(TASK_DEFAULTS, EarlierKey("guided")),
    "algo.actor_every": EarlierKey("guided"),
    "algo.attempts": EarlierKey("guided"),
    "algo.critic_learning_rate": EarlierKey("guided"),
    "algo.discount": EarlierKey("guided", "algo.gamma"),
    "algo.entropy_weight": EarlierKey("guided", "algo.ent_coef"),
    "algo.first_action": EarlierKey("guided"),
    "algo.least_gain": EarlierKey("guided"),
    "algo.noise_memory": EarlierKey("guided", "algo.noise_correlation"),
    "algo.patience": EarlierKey("guided"),
    "algo.replay_size": EarlierKey("guided", "algo.buffer_size"),
    "algo.reward_knee": EarlierKey("guided"),
    "algo.saturation": EarlierKey("guided", "algo.saturation_penalty"),
    "algo.settling_updates": EarlierKey("guided"),
    "algo.target_noise": EarlierKey("guided", "algo.target_policy_noise"),
    "algo.target_rate": EarlierKey("guided", "algo.tau"),
    "algo.updates_per_step": EarlierKey("guided", "algo.decisions_per_update"),
    "algo.value_first": EarlierKey("guided", "algo.value_warmup"),
    "algo.epochs": EarlierKey("on_policy"),
    "algo.group_size": EarlierKey("on_policy"),
    "algo.rollout_steps": EarlierKey("on_policy"),
    "algo.trace_decay": EarlierKey("on_policy"),
}


def earlier_key(keys: Iterable[str], generation: Generation) -> str | None:
    """Return one of `keys` that this generation's learners have and today's lack."""
    return min((key for key in keys if key in EARLIER_KEYS and EARLIER_KEYS[key][0] == generation), default=None)


def generation_at(format_version: int) -> Generation | None:
    """Return the generation that the bare names stood for when this format was written. None is today's."""
    return next((name for name, last in GENERATIONS.items() if format_version <= last), None)


def cruise_class(algo: Config) -> tuple[str, str]:
    """Return the folder and the file of an algorithm's built-in class, such as `off_policy` and `ston`."""
    classes = algo.get("_tasks_")
    name = lasting_name(classes.get("cruise") if isinstance(classes, dict) else "")
    folder, _, file = name.removeprefix("trainctl:cruise/").rpartition("/")
    return folder, file


def earlier_option(algo: Config) -> tuple[str, Generation] | None:
    """If a bare name once stood for this algorithm's class, return that name and the generation."""
    folder, file = cruise_class(algo)
    if folder == "guided":
        return file, "guided"
    return (file.removesuffix("_on_policy"), "on_policy") if file.endswith("_on_policy") and folder else None


def has_namesake(algo: Config, generation: Generation) -> bool:
    """Whether the name of this algorithm's class stood for a learner of that earlier generation."""
    folder, file = cruise_class(algo)
    return folder == "off_policy" or (generation == "guided" and folder == "on_policy" and file != "ston_general")


def with_todays_name(algo: Config) -> Config:
    """Call an earlier learner what it is called today, also in a stored run or in a user's copy of an earlier file."""
    earlier = earlier_option(algo)
    return algo | {"name": "_".join(earlier)} if earlier and earlier[0] == algo.get("name") else algo


def paper_learner(task: Config, algo: Config) -> Config:
    """A learner whose guide is taken away is the paper's. Return its name and class then, or else nothing."""
    folder, name = cruise_class(algo)
    unguided = {"edition": 1, "shaping": False, "observation": "position_speed"}
    is_unguided = all(task.get(key) == value for key, value in unguided.items())
    if folder != "guided" or name not in ("itor", "stod", "ston") or not is_unguided:
        return {}
    is_renamed = algo.get("name") not in (name, f"{name}_guided")
    return {"_tasks_": {"cruise": f"trainctl:cruise/published/{name}"}} | (
        {} if is_renamed else {"name": f"{name}_paper"}
    )


def stored_generalist(stored: Config, algo: Config) -> Config:
    """An earlier generalist's weights may need its own class. Return that if `algo=generalist` names it again."""
    is_earlier = lasting_name((stored.get("_tasks_") or {}).get("cruise")) == GENERALIST
    return {"_tasks_": {"cruise": GENERALIST}} if is_earlier and algo.get("name") == stored.get("name") else {}
