"""An experiment runner for automatic train operation. Importing it registers its Gymnasium environments."""

from gymnasium.envs.registration import register

from trainctl.api import evaluate, load, train
from trainctl.errors import InputError, InputWarning, ResultWarning, RunError
from trainctl.version import __version__

__all__ = ["InputError", "InputWarning", "ResultWarning", "RunError", "__version__", "evaluate", "load", "train"]

_PARKING_V0 = (
    "task.allowances=false",
    "task.step_sizes.fixed=0.14",
    "task.step_sizes.variable=7.1",
    "task.step_sizes.gradient=1e-7",
    "task.step_sizes.newton=0.12",
)
for _name, _version, _preset in (
    ("Cruise", 0, ("task.edition=0",)),
    ("Cruise", 1, ("task.edition=1",)),
    ("Cruise", 2, ()),
    ("Parking", 0, _PARKING_V0),
    ("Parking", 1, ()),
    ("Tracking", 0, ("task.edition=0",)),
    ("Tracking", 1, ("task.edition=1",)),
):
    register(
        f"trainctl/{_name}-v{_version}",
        entry_point="trainctl.commands.environments:single",
        vector_entry_point="trainctl.commands.environments:vector" if _name == "Cruise" else None,
        kwargs={"task": _name.lower(), "preset": _preset, "priced": (_name, _version) == ("Cruise", 2)},
    )
