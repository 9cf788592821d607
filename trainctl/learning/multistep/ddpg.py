"""Deep deterministic policy gradient (Lillicrap et al., 2016), with a critic that has the action as a factor."""

import torch
from torch import nn

from trainctl.learning.ddpg import Actor, Critic
from trainctl.learning.multistep.method import PRECISION, Experience, Method, straying_loss
from trainctl.learning.networks import Body


class Ddpg(Method):
    """The critic is Q(x, a) = V(x) + (a − m)·g(x, m), where m is the action that was meant, so g is its gradient.

    With the action as a mere input, its small effect would be lost among the state's. The actor climbs that gradient,
    and is held near m, since the critic knows nothing of actions far from those tried.
    """

    policy: Actor

    def __init__(self, policy: nn.Module, body: Body, inputs: int) -> None:
        super().__init__(policy, body, inputs)
        self.gradient = Critic(body, inputs)

    def losses(self, batch: Experience, surplus: torch.Tensor, amount: float) -> dict[str, torch.Tensor]:
        gradients = self.gradient(batch.observations, batch.intentions)
        raw_actions = self.policy.layers(batch.observations).squeeze(1)
        change = raw_actions.tanh() - batch.intentions
        gain = gradients.detach() * change - 0.5 * PRECISION * change.square()
        return {
            "loss/critic": nn.functional.mse_loss(gradients * (batch.actions - batch.intentions), surplus),
            "loss/actor": straying_loss(raw_actions, self.policy.first_action) - gain.mean(),
        }
