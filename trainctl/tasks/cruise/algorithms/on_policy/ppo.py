"""Stable-Baselines3's PPO, unguided."""

from dataclasses import dataclass

from torch import nn

from trainctl.errors import InputError
from trainctl.learning.callback import Budget
from trainctl.ranges import Count, Fraction, Index, Positive
from trainctl.tasks.cruise.learner import CruiseLearner
from trainctl.tasks.cruise.priced.callback import CruiseCallback
from trainctl.tasks.cruise.priced.own_loop import OwnLoopEnv
from trainctl.tasks.cruise.sb3_learner import PpoModel

USUAL_EPISODES = 5000


@dataclass(frozen=True, kw_only=True)
class Ppo(PpoModel, CruiseLearner):
    decisions: Count | None = None  # type: ignore[assignment]
    episodes: Index | None
    trace_decay: Fraction  # λ
    learning_rate: Positive
    final_rate_scale: Fraction
    evaluate_every: Count  # steps of all the environments
    network: str | None = None

    @property
    def _budget(self) -> Budget:
        return Budget(self.decisions, USUAL_EPISODES if self.decisions is self.episodes is None else self.episodes)

    @property
    def _evaluate_every(self) -> int:
        return self.evaluate_every

    def new_policy(self, inputs: int) -> nn.Module:
        if self.network or self.notches or self.abrupt_notches:
            raise InputError(
                f"algo={self.name} has Stable-Baselines3's networks and a continuous action, so it takes neither "
                "algo.network nor notches. Drop that, or use algo=ston or algo=itor."
            )
        return self.greedy_network(inputs)

    def fit(self, policy: nn.Module, env: OwnLoopEnv, reporter: CruiseCallback) -> None:
        def goes_on(_ended: int) -> bool:
            reporter.checkpoint(lambda: {"networks": session.networks()})
            return not reporter.is_done()

        session = self.session(
            policy,
            env,
            reporter.resumed(),
            learning_rate=lambda _: self.learning_rate * (1 + reporter.share_done() * (self.final_rate_scale - 1)),
            gamma=1.0,
            batch_size=self.batch_size,
            gae_lambda=self.trace_decay,
        )
        if not reporter.is_done():
            session.run(goes_on)
