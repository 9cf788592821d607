"""An on-policy relative of DDPG, whose critic has the action as a factor."""

from dataclasses import dataclass

import torch
from torch import nn

from trainctl.learning.networks import Actor, Body, Critic, SaturationPenalty
from trainctl.learning.on_policy.method import PRECISION, PolicyGradient, Rollout
from trainctl.tasks.cruise.algorithms.on_policy.ston_on_policy import SATURATION_PENALTY, StonOnPolicy


class LearnedSlope(PolicyGradient):
    """The critic is Q(x, a) = V(x) + (a − m)·g(x, m), where m is the action without its noise, so g is Q's slope.

    With the action as a mere input, its small effect would be lost among the state's. The actor climbs that slope,
    and is held near m, since the critic knows nothing of actions far from those tried.
    """

    policy: Actor

    def __init__(self, policy: nn.Module, body: Body, inputs: int, penalty: SaturationPenalty) -> None:
        super().__init__(policy, body, inputs, penalty)
        self.gradient = Critic(lambda width, outputs, _: body(width, outputs, (0.0,)), inputs)  # as gentle as an actor

    def losses(self, batch: Rollout, advantages: torch.Tensor, exploration: float) -> dict[str, torch.Tensor]:
        slopes = self.gradient(batch.observations, batch.policy_outputs)
        raw_actions = self.policy.layers(batch.observations).squeeze(1)
        change = raw_actions.tanh() - batch.policy_outputs
        gain = slopes.detach() * change - 0.5 * PRECISION * change.square()
        return {
            "loss/critic": nn.functional.mse_loss(slopes * (batch.actions - batch.policy_outputs), advantages),
            "loss/actor": self.penalty(raw_actions) - gain.mean(),
        }


@dataclass(frozen=True, kw_only=True)
class StodOnPolicy(StonOnPolicy):
    def new_method(self, policy: nn.Module, inputs: int) -> LearnedSlope:
        return LearnedSlope(policy, self.body, inputs, SATURATION_PENALTY)
