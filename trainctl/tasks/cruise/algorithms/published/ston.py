"""STON: normalised advantage functions, as published (Zhou et al.)."""

from dataclasses import dataclass

from torch import nn

from trainctl.learning.networks import NO_PENALTY, SaturationPenalty
from trainctl.learning.off_policy.naf import Naf, SharedNafNetwork
from trainctl.ranges import Index, Positive
from trainctl.tasks.cruise.algorithms.published.learner import FirstAction, PaperLearner


@dataclass(frozen=True, kw_only=True)
class Ston(PaperLearner):
    first_action: FirstAction = 0.0
    saturation: Positive | None = None
    value_first: Index = 0

    def greedy_network(self, inputs: int) -> SharedNafNetwork:
        return SharedNafNetwork(self.body(), inputs, self.first_action)

    def new_method(self, network: nn.Module, inputs: int) -> Naf:
        assert isinstance(network, SharedNafNetwork)
        penalty = NO_PENALTY if self.saturation is None else SaturationPenalty(1.0, self.saturation)
        return Naf(self.method_settings(self.value_first), network, penalty)
