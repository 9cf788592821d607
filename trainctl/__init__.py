"""An experiment runner for automatic train operation. Importing it registers its Gymnasium environments."""

from gymnasium.envs.registration import register

__version__ = "0.1.0"

for _edition in (0, 1):
    register(
        f"trainctl/Cruise-v{_edition}",
        entry_point="trainctl.commands.environments:cruise",
        vector_entry_point="trainctl.commands.environments:cruise_vector",
        kwargs={"edition": _edition},
    )
register("trainctl/Parking-v0", entry_point="trainctl.commands.environments:parking")
register("trainctl/Tracking-v0", entry_point="trainctl.commands.environments:tracking")
