"""An experiment runner for automatic train operation. Importing it registers its Gymnasium environments."""

from gymnasium.envs.registration import register

__version__ = "0.1.0"

register(
    "trainctl/Cruise-v0",
    entry_point="trainctl.commands.environments:cruise",
    vector_entry_point="trainctl.commands.environments:cruise_vector",
)
register("trainctl/Parking-v0", entry_point="trainctl.commands.environments:parking")
register("trainctl/Tracking-v0", entry_point="trainctl.commands.environments:tracking")
