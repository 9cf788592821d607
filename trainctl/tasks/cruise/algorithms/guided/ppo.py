"""`algo=ppo_guided`. Stable-Baselines3's PPO on the guided environment."""

from dataclasses import dataclass

from trainctl.tasks.cruise.guided.sb3_learner import Sb3Learner
from trainctl.tasks.cruise.sb3_learner import PpoModel


@dataclass(frozen=True, kw_only=True)
class Ppo(PpoModel, Sb3Learner):
    pass
