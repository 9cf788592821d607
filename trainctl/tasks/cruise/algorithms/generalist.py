"""One policy for any metro section and timetable, learned by imitating the optimum on generated sections."""

import math
import warnings
from dataclasses import dataclass
from importlib.resources import files

import numpy as np
import safetensors.numpy

from trainctl.driving.fleet import Driver
from trainctl.driving.journey import Journey
from trainctl.errors import InputWarning
from trainctl.learning.ddpg import Actor
from trainctl.learning.imitation import Imitator
from trainctl.learning.loop import check_losses
from trainctl.learning.monitor import Monitor, State, Weights
from trainctl.learning.networks import load_weights, prepare_device, seeded, weights_of
from trainctl.ranges import Count, Fraction, Index, Positive, Width
from trainctl.tasks.base import LEARNING, SELECTION, Export
from trainctl.tasks.cruise.generalist.lookahead import FEATURES, measure
from trainctl.tasks.cruise.generalist.policy import SmoothPolicy, signature, unfamiliar_features
from trainctl.tasks.cruise.generalist.teacher import as_shares, draw_journey
from trainctl.tasks.cruise.generalist.teaching import collect, right_actions, validate
from trainctl.tasks.cruise.observation import Scaling
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem

SHIPPED = "generalist_dkz32.safetensors"
EPISODES_A_ROUND = 32
TAUGHT_ROUNDS = 6  # the teacher drives these, since an untrained pupil only crawls
VALIDATION_JOURNEYS = 64
VALIDATE_EVERY = 10  # rounds


@dataclass(frozen=True, kw_only=True)
class Generalist(CruiseAlgorithm):
    episodes: Index
    hidden_units: tuple[Width, ...]
    labelled_share: Fraction  # of the states visited
    updates_per_episode: Count
    batch_size: Count
    learning_rate: Positive

    def policy(self, problem: CruiseProblem, weights: Weights | None = None) -> SmoothPolicy:
        network = seeded(problem.setup.seed, lambda: Actor(len(FEATURES), self.hidden_units, "relu"))
        policy = SmoothPolicy(network, problem.journeys[0].course)
        if weights is not None:
            load_weights(policy, weights)
        return policy.to(prepare_device(problem.setup.device))

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        self.policy(problem, weights)

    def untrained(self, problem: CruiseProblem, reporter: Monitor) -> Weights:
        """The weights that ship with the package."""
        if self.episodes == 0:
            return weights_of(self.policy(problem))
        return safetensors.numpy.load(files("trainctl.tasks.cruise.generalist").joinpath(SHIPPED).read_bytes())

    def learn(self, problem: CruiseProblem, reporter: Monitor) -> Weights:
        """The configured section is only evaluated afterwards, never learned on."""
        policy, course, rng = self.policy(problem), problem.journeys[0].course, problem.setup.rng(LEARNING)
        imitator, scaling = Imitator(policy.network, len(FEATURES), self.learning_rate), Scaling(FEATURES)
        held_out = problem.setup.rng(SELECTION)
        validation = [draw_journey(course.train, held_out, plain=True) for _ in range(VALIDATION_JOURNEYS)]
        progress: State = {"episodes": 0, "figures": {}}
        if saved := reporter.resumed():
            imitator.restore(saved["imitator"])
            rng.bit_generator.state, progress = saved["random"], saved["progress"]

        while (done := progress["episodes"]) < self.episodes:
            count, rounds = min(EPISODES_A_ROUND, self.episodes - done), done // EPISODES_A_ROUND + 1
            journeys = [draw_journey(course.train, rng) for _ in range(count)]
            features, labels = collect(policy, journeys, self.labelled_share, rounds <= TAUGHT_ROUNDS, rng)
            imitator.add(scaling(features), *right_actions(as_shares(labels, course.vehicle)))
            rate_scale = 0.01 + 0.99 * (1 + math.cos(math.pi * done / self.episodes)) / 2
            losses = {
                "loss/imitation": imitator.fit(count * self.updates_per_episode, self.batch_size, rate_scale, rng)
            }
            check_losses(losses, imitator.optimiser.steps)
            progress["episodes"] += count
            if rounds % VALIDATE_EVERY == 0 or progress["episodes"] == self.episodes:
                progress["figures"] = validate(policy, validation)
                curves = {f"evaluation/{name}": value for name, value in progress["figures"].items()}
                reporter.log(imitator.optimiser.steps, {"learning/episodes": progress["episodes"], **losses, **curves})
            reporter.progress("episodes", progress["episodes"], self.episodes, progress["figures"])
            reporter.checkpoint(
                lambda: {"imitator": imitator.state(), "random": rng.bit_generator.state, "progress": progress}
            )
        return weights_of(policy)

    def driver(self, problem: CruiseProblem, journey: Journey, weights: Weights | None) -> Driver:
        policy, course = self.policy(problem, weights), journey.course
        unfamiliar = unfamiliar_features(journey)
        if not np.allclose(policy.learned_train.cpu().numpy(), signature(course), rtol=0.02, atol=0):
            unfamiliar.append(
                f"train {course.train.name} (it learned another; `trainctl train` remakes it for this one)"
            )
        if unfamiliar:
            message = (
                f"the generalist has not seen {', '.join(unfamiliar)}. It stays safe, but may be late or wasteful."
            )
            warnings.warn(message, InputWarning, stacklevel=2)
        return policy.driver(measure)

    def export(self, problem: CruiseProblem, weights: Weights | None) -> Export:
        return self.policy(problem, weights).export(problem.journeys[0], measure)
