"""Earlier names of the built-in classes, and the subclasses that stand in for them."""

from trainctl.errors import InputError
from trainctl.values import Config

# What format 1 stored, and users copied into their own files.
FORMER_PATHS = {
    "trainctl.tasks.cruise.task.Cruise": "cruise",
    "trainctl.tasks.curves.task.Curves": "curves",
    "trainctl.tasks.parking.task.Parking": "parking",
    "trainctl.tasks.tracking.task.Tracking": "tracking",
    "trainctl.tasks.cruise.coasting.Coasting": "cruise/coasting",
    "trainctl.tasks.cruise.constant.Constant": "cruise/constant",
    "trainctl.tasks.cruise.generalist.Generalist": "cruise/generalist",
    "trainctl.tasks.cruise.itor.Itor": "cruise/guided/itor",
    "trainctl.tasks.cruise.optimal.Optimal": "cruise/optimal",
    "trainctl.tasks.cruise.pid.Pid": "cruise/pid",
    "trainctl.tasks.cruise.random.Random": "cruise/random",
    "trainctl.tasks.cruise.recorded.Recorded": "cruise/recorded",
    "trainctl.tasks.cruise.stod.Stod": "cruise/guided/stod",
    "trainctl.tasks.cruise.ston.Ston": "cruise/guided/ston",
    "trainctl.tasks.curves.grid.Grid": "curves/grid",
    "trainctl.tasks.parking.fixed_strategy.FixedStrategy": "parking/fixed_strategy",
    "trainctl.tasks.parking.fqla.Fqla": "parking/fqla",
    "trainctl.tasks.parking.predictive.Predictive": "parking/predictive",
    "trainctl.tasks.parking.qla.Qla": "parking/qla",
    "trainctl.tasks.parking.sosa.Sosa": "parking/sosa",
    "trainctl.tasks.tracking.cnn_dqn.CnnDqn": "tracking/cnn_dqn",
    "trainctl.tasks.tracking.fuzzy.Fuzzy": "tracking/fuzzy",
    "trainctl.tasks.tracking.pid.Pid": "tracking/pid",
    "trainctl.tasks.tracking.random.Random": "tracking/random",
}
ZHOUS = ("itor", "stod", "ston")
FORMER_NAMES = {
    **{former: f"trainctl:{name}" for former, name in FORMER_PATHS.items()},
    **{f"trainctl:cruise/{name}": f"trainctl:cruise/guided/{name}" for name in (*ZHOUS, "ppo", "sac", "td3")},
    **{f"trainctl:cruise/unguided/{name}": f"trainctl:cruise/on_policy/{name}_on_policy" for name in ZHOUS},
    **{f"trainctl:cruise/unguided/{name}": f"trainctl:cruise/on_policy/{name}" for name in ("ppo", "ston_general")},
}
GENERALIST = "trainctl:cruise/generalist"  # up to format 4, whose runs may hold the weights of format 1
EDITION_0 = {"trainctl:cruise": "guided.cruise_v0.CruiseV0", "trainctl:tracking": "tracking_v0.TrackingV0"}
KEPT_HERE = {
    GENERALIST: "generalist.Generalist",
    "trainctl:cruise/on_policy/itor_on_policy": "on_policy.itor.ItorOnPolicy",
    "trainctl:cruise/on_policy/stod_on_policy": "on_policy.stod.StodOnPolicy",
    **{f"trainctl:cruise/paper/{name}": f"guided.earlier_paper.{name.title()}" for name in ZHOUS},
    **{f"trainctl:cruise/guided/{name}": f"guided.learners.{name.title()}" for name in ZHOUS},
    **{f"trainctl:cruise/guided/{name}": f"guided.sb3_learners.{name.title()}" for name in ("ppo", "sac", "td3")},
}


def lasting_name(name: object) -> str:
    return FORMER_NAMES.get(str(name), str(name))


def task_without_edition(task: Config) -> Config:
    """`task.edition` is no field of a task: 0, which is also what a config without it means, chooses a subclass."""
    if (name := lasting_name(task.get("_target_"))) not in EDITION_0:
        return task
    edition = str(task.get("edition", 0)).removesuffix(".0")
    if edition not in ("0", "1"):
        raise InputError(f"task.edition={edition} is out of range. Give 1, or 0 for the environment's -v0.")
    target = name if edition == "1" else f"trainctl.legacy.{EDITION_0[name]}"
    return {key: value for key, value in task.items() if key != "edition"} | {"_target_": target}


def task_with_edition(task: Config) -> Config:
    """A stored task with the key, so that it can be set."""
    return task | {"edition": task.get("edition", 0)} if lasting_name(task.get("_target_")) in EDITION_0 else task


def class_name(name: str) -> str:
    """The class to load for this name."""
    name = lasting_name(name)
    return f"trainctl.legacy.{KEPT_HERE[name]}" if name in KEPT_HERE else name
