"""An experiment runner for automatic train operation. Importing it registers its Gymnasium environments."""

from gymnasium.envs.registration import register

from trainctl.api import benchmark, evaluate, load, train
from trainctl.errors import InputError, InputWarning, ResultWarning, RunError
from trainctl.legacy.environments import V0_ENVIRONMENTS
from trainctl.version import __version__

__all__ = [
    "InputError",
    "InputWarning",
    "ResultWarning",
    "RunError",
    "__version__",
    "benchmark",
    "evaluate",
    "load",
    "train",
]

_ENVIRONMENTS = (("Cruise", 1, ()), ("Cruise", 2, ()), ("Parking", 1, ()), ("Tracking", 1, ()), *V0_ENVIRONMENTS)
for _name, _version, _preset in _ENVIRONMENTS:
    register(
        f"trainctl/{_name}-v{_version}",
        entry_point="trainctl.commands.environments:single",
        vector_entry_point="trainctl.commands.environments:vector" if _name == "Cruise" else None,
        kwargs={"task": _name.lower(), "preset": _preset, "priced": (_name, _version) == ("Cruise", 2)},
    )
