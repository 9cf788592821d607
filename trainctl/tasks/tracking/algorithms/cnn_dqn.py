"""A DQN that sees only pictures (Guo et al.)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np
import torch

from trainctl.errors import warn_of_no_effect
from trainctl.learning.monitor import Monitor, Weights
from trainctl.learning.networks import BestAction, load_weights, prepare_device, seeded, weights_of
from trainctl.learning.off_policy.dqn import Dqn
from trainctl.railway.arrays import Floats
from trainctl.ranges import Count, Index, Positive, Range, Width
from trainctl.tasks.base import LEARNING, POLICY, SELECTION, Export
from trainctl.tasks.episode_learning import ReplaySettings
from trainctl.tasks.tracking.episodes import ACTIONS, FrameEpisodes, TrackingEpisodes
from trainctl.tasks.tracking.indices import follow
from trainctl.tasks.tracking.network import FromPictures, Viewer, convolutions
from trainctl.tasks.tracking.picture import BAND_KMH, draw
from trainctl.tasks.tracking.practice import generated_references
from trainctl.tasks.tracking.problem import Tracker, TrackingAlgorithm, TrackingProblem
from trainctl.tasks.tracking.real import RealPlant
from trainctl.tasks.tracking.reference import Way

EPISODES_FITTED, EPISODES_TRAIN = 1400, 2400
SELECTION_RUNS, SELECTION_STEPS = 96, 25  # on the fitted plant; on the train, whole runs
SELECTION_SECTIONS = 5  # the shortest of the generated, beside the run's own


def _tracker(policy: BestAction) -> Tracker:
    device = next(policy.parameters()).device

    @torch.no_grad()
    def track(episodes: TrackingEpisodes) -> Floats:
        return episodes.increments[policy(torch.from_numpy(episodes.observations).to(device)).cpu().numpy()]

    return track


def _evaluate(problem: TrackingProblem, tracker: Tracker, ways: Sequence[Way], practice: bool) -> dict[str, float]:
    plant = problem.plant(len(ways), ways=ways) if ways else problem.plant(SELECTION_RUNS, practice)
    steps = round(1.2 * max(way[1].duration_s for way in ways) / plant.step_s) if ways else SELECTION_STEPS
    errors = np.abs(follow(problem.episodes(plant), tracker, problem.setup.rng(SELECTION), steps).errors_kmh)
    mean = float(np.nanmean(errors))
    if not isinstance(plant, RealPlant):
        return {"mean_abs_error_kmh": mean, "score": -mean - float((errors > BAND_KMH).any(0).mean())}
    excess = plant.fleet.energy_index.sum() / sum(way[1].energy_index for way in ways) - 1
    return {"mean_abs_error_kmh": mean, "score": -mean - plant.kmh_for_energy * max(excess, 0)}


@dataclass(frozen=True, kw_only=True)
class CnnDqn(TrackingAlgorithm, ReplaySettings):
    episodes: Index | None  # type: ignore[assignment]
    episode_steps: Count  # while learning; a start teaches more than a long hold
    reward_scale: Positive
    filters: tuple[Width, Width, Width]
    dense_units: Width
    generated_sections: Annotated[int, Range(0, 4095)] = 0
    contrast: bool = True
    extreme_starts: bool = True

    remedy = "Raise algo.episodes or try another seed; learn with the train that is to run. Compare with algo=pid."

    @property
    def needs_learning(self) -> bool:
        return self.episodes != 0

    def policy(self, problem: TrackingProblem, weights: Weights | None = None) -> BestAction:
        sizes = problem.frames, self.filters, self.dense_units, len(ACTIONS[problem.actions])
        layers = seeded(problem.setup.seed, lambda: convolutions(*sizes))
        policy = BestAction(Viewer(layers, problem.frames, self.contrast))
        if weights is not None:
            load_weights(policy, weights)
        return policy.to(prepare_device(problem.setup.device))

    def check(self, problem: TrackingProblem, weights: Weights | None) -> None:
        if problem.real:
            message = "algo.extreme_starts has no effect here. It is for task.plant=fitted."
            warn_of_no_effect("algo.extreme_starts", False, message)
        self.policy(problem, weights)

    def _ways(self, problem: TrackingProblem) -> list[Way]:
        """The run's own first. Each environment keeps to one."""
        if problem.real is None:
            return []
        count = min(self.generated_sections, self.environments - 1) if self.needs_learning else 0
        return [problem.real, *generated_references(problem.real[0], count, problem.setup.rng(POLICY))]

    def learn(self, problem: TrackingProblem, reporter: Monitor) -> Weights:
        ways, practice = self._ways(problem), self.extreme_starts or problem.real is not None
        policy, plant = self.policy(problem), problem.plant(self.environments, practice, ways=ways)
        judged_on = ways[:1] + sorted(ways[1:], key=lambda way: way[1].duration_s)[:SELECTION_SECTIONS]
        usual = EPISODES_TRAIN if problem.real else EPISODES_FITTED
        episodes = FrameEpisodes(
            plant, problem.frames, problem.actions, problem.rewards, self.reward_scale, self.episode_steps
        )
        replace(self, episodes=usual if self.episodes is None else self.episodes).learn_best(
            Dqn(self.method_settings(), policy),
            episodes,
            lambda: _evaluate(problem, _tracker(policy), judged_on, practice),
            problem.setup.rng(LEARNING),
            reporter,
        )
        return weights_of(policy)

    def tracker(self, problem: TrackingProblem, weights: Weights | None) -> Tracker:
        return _tracker(self.policy(problem, weights))

    def export(self, problem: TrackingProblem, weights: Weights | None) -> Export:
        policy = self.policy(problem, weights)
        assert isinstance(policy.values, Viewer)
        seen = follow(
            problem.episodes(problem.plant(1)), _tracker(policy), problem.setup.rng(SELECTION), 200
        ).observations
        description = {
            "pictures": f"uint8, (batch, {problem.frames}, 80, 80), oldest first; the band is 0 and the train 255",
            "force_increment": "in the paper's units; on the train, one unit is 0.02 m/s²",
        }
        network = FromPictures(policy.values, ACTIONS[problem.actions])
        return Export(network, draw(seen, problem.frames), "pictures", "force_increment", description)
