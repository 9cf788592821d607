"""STON: normalised advantage functions behind the shield (Zhou et al.)."""

from dataclasses import dataclass

from torch import nn

from trainctl.learning.naf import Naf, NafNetwork
from trainctl.ranges import Index, Positive
from trainctl.tasks.cruise.paper.learner import FirstAction, PaperLearner


@dataclass(frozen=True, kw_only=True)
class Ston(PaperLearner):
    first_action: FirstAction = 0.0
    saturation: Positive | None = None
    value_first: Index = 0

    def greedy_network(self, inputs: int) -> NafNetwork:
        return NafNetwork(inputs, self.hidden_units, self.activation, self.first_action)

    def agent(self, network: nn.Module, inputs: int) -> Naf:
        assert isinstance(network, NafNetwork)
        return Naf(self, network, self.saturation, self.value_first)
