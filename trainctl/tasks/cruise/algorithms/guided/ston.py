"""`algo=ston_guided`. STON: normalised advantage functions behind the shield (Zhou et al.)."""

from dataclasses import dataclass, replace
from typing import Self

from torch import nn

from trainctl.learning.naf import Naf, NafNetwork
from trainctl.ranges import Index, Positive
from trainctl.tasks.cruise.guided.learner import FirstAction, SectionLearner


@dataclass(frozen=True, kw_only=True)
class Ston(SectionLearner):
    first_action: FirstAction = 0.0
    saturation: Positive | None = None
    value_first: Index = 0

    def network(self, inputs: int) -> NafNetwork:
        return NafNetwork(inputs, self.hidden_units, self.activation, self.first_action)

    def unrestrained(self) -> Self:
        return replace(self, saturation=self.saturation and 2 * self.saturation)

    def agent(self, network: nn.Module, inputs: int) -> Naf:
        assert isinstance(network, NafNetwork)
        return Naf(self, network, self.saturation, self.value_first)
