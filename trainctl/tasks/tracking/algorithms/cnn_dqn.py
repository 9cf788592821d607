"""A DQN that sees only pictures (Guo et al.)."""

from dataclasses import dataclass, replace

import numpy as np
import torch

from trainctl.learning.agent import OffPolicySettings
from trainctl.learning.dqn import BestAction, Dqn
from trainctl.learning.loop import learn
from trainctl.learning.monitor import Monitor, Weights
from trainctl.learning.networks import load_weights, prepare_device, seeded, weights_of
from trainctl.railway.arrays import Floats
from trainctl.ranges import Count, Index, Positive, Width
from trainctl.tasks.base import LEARNING, SELECTION, Export
from trainctl.tasks.tracking.episodes import ACTIONS, TrackingEpisodes
from trainctl.tasks.tracking.indices import follow
from trainctl.tasks.tracking.network import FromPictures, Viewer, convolutions
from trainctl.tasks.tracking.picture import BAND_KMH, draw
from trainctl.tasks.tracking.problem import Tracker, TrackingAlgorithm, TrackingProblem

EPISODES_FITTED, EPISODES_TRAIN = 1400, 2400
SELECTION_RUNS, SELECTION_STEPS = 96, 25  # on the fitted plant; on the train, one whole run


def _tracker(policy: BestAction) -> Tracker:
    device = next(policy.parameters()).device

    @torch.no_grad()
    def track(episodes: TrackingEpisodes) -> Floats:
        return episodes.increments[policy(torch.from_numpy(episodes.observations).to(device)).cpu().numpy()]

    return track


def _evaluate(problem: TrackingProblem, tracker: Tracker) -> dict[str, float]:
    episodes = problem.episodes(problem.plant(1) if problem.real else problem.plant(SELECTION_RUNS, practice=True))
    steps = round(1.2 * problem.real[1].duration_s / episodes.plant.step_s) if problem.real else SELECTION_STEPS
    errors = np.abs(follow(episodes, tracker, problem.setup.rng(SELECTION), steps).errors_kmh)
    mean, outside = float(np.nanmean(errors)), errors > BAND_KMH
    left_band = 0.0 if problem.real else float(outside.any(0).mean())
    return {"mean_abs_error_kmh": mean, "score": -mean - left_band}


@dataclass(frozen=True, kw_only=True)
class CnnDqn(TrackingAlgorithm, OffPolicySettings):
    episodes: Index | None  # type: ignore[assignment]
    episode_steps: Count  # while learning; a start teaches more than a long hold
    reward_scale: Positive
    filters: tuple[Width, Width, Width]
    dense_units: Width

    @property
    def needs_learning(self) -> bool:
        return self.episodes != 0

    def policy(self, problem: TrackingProblem, weights: Weights | None = None) -> BestAction:
        sizes = problem.frames, self.filters, self.dense_units, len(ACTIONS[problem.actions])
        policy = BestAction(Viewer(seeded(problem.setup.seed, lambda: convolutions(*sizes))))
        if weights is not None:
            load_weights(policy, weights)
        return policy.to(prepare_device(problem.setup.device))

    def check(self, problem: TrackingProblem, weights: Weights | None) -> None:
        self.policy(problem, weights)

    def learn(self, problem: TrackingProblem, reporter: Monitor) -> Weights:
        policy, plant = self.policy(problem), problem.plant(self.environments, practice=True)
        usual = EPISODES_TRAIN if problem.real else EPISODES_FITTED
        agent = Dqn(
            replace(self, episodes=usual if self.episodes is None else self.episodes),
            policy,
            len(ACTIONS[problem.actions]),
        )
        episodes = TrackingEpisodes(
            plant, problem.frames, problem.actions, problem.rewards, self.reward_scale, self.episode_steps
        )
        learn(agent, episodes, lambda: _evaluate(problem, _tracker(policy)), problem.setup.rng(LEARNING), reporter)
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
        return Export(network, draw(seen), "pictures", "force_increment", description)
