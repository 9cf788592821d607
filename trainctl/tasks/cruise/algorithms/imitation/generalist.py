"""One policy for any section, train and timetable, learned by imitating the smooth MPC on generated journeys."""

import math
from dataclasses import dataclass
from functools import partial
from importlib.resources import files

import safetensors.numpy

from trainctl.driving.journey import Journey
from trainctl.learning.callback import check_finite
from trainctl.learning.imitation import Imitator
from trainctl.learning.monitor import Checkpoint, Monitor, Weights
from trainctl.learning.networks import Actor, dense, seeded, weights_of, with_weights
from trainctl.ranges import Count, Fraction, Index, Positive, Width
from trainctl.tasks.base import LEARNING, SELECTION, Export
from trainctl.tasks.cruise.features import Scaling
from trainctl.tasks.cruise.generalist.inputs import FEATURES
from trainctl.tasks.cruise.generalist.policy import AnyTrainPolicy
from trainctl.tasks.cruise.generalist.teaching import Student, collect, validate
from trainctl.tasks.cruise.generated import OWN_TRAIN_SHARE, draw_journey, warn_if_unfamiliar
from trainctl.tasks.cruise.problem import CruiseAlgorithm, CruiseProblem
from trainctl.tasks.cruise.state import Driver

SHIPPED = "generalist.safetensors"
EPISODES_A_ROUND = 32
REGIONAL_EVERY, REGIONAL_EPISODES = 4, 12  # rounds, and the journeys of such a round: they last far longer
TAUGHT_ROUNDS = 3  # the teacher drives these, since an untrained student only crawls
VALIDATION_JOURNEYS = 64
VALIDATE_EVERY = 20  # rounds


@dataclass(frozen=True, kw_only=True)
class Generalist(CruiseAlgorithm):
    is_guided = True
    is_random = False  # as it ships

    episodes: Index
    hidden_units: tuple[Width, ...]
    labelled_share: Fraction  # of the states visited
    updates_per_episode: Count
    batch_size: Count
    learning_rate: Positive

    @property
    def learns_elsewhere(self) -> bool:
        return True

    def policy(self, problem: CruiseProblem, weights: Weights | None = None) -> Student:
        network = seeded(problem.setup.seed, lambda: Actor(dense(self.hidden_units, "relu"), len(FEATURES)))
        return with_weights(AnyTrainPolicy(network, problem.journeys[0].course.vehicle), weights, problem.setup.device)

    def check(self, problem: CruiseProblem, weights: Weights | None) -> None:
        self.policy(problem, weights)

    def untrained(self, problem: CruiseProblem, reporter: Monitor) -> Weights:
        """Return the weights that ship with the package."""
        if self.episodes == 0:
            return weights_of(self.policy(problem))
        return safetensors.numpy.load(files("trainctl.tasks.cruise.generalist").joinpath(SHIPPED).read_bytes())

    def learn(self, problem: CruiseProblem, reporter: Monitor) -> Weights:
        """Learn on generated journeys. The configured section is only evaluated afterwards."""
        return self.imitate(problem, self.policy(problem), reporter, OWN_TRAIN_SHARE)

    def imitate(self, problem: CruiseProblem, policy: Student, reporter: Monitor, own_train_share: float) -> Weights:
        """Learn by DAgger. Main lines are among the journeys, unless all are to have the problem's own train."""
        saved, rng = reporter.resumed(), problem.setup.rng(LEARNING)
        draw = partial(draw_journey, problem.journeys[0].course.train, own_train_share=own_train_share)
        imitator, scaling = Imitator(policy.network, len(policy.features), self.learning_rate), Scaling(policy.features)
        held_out = problem.setup.rng(SELECTION)
        validation = [
            draw(held_out, regional=False, plain=True) for _ in range(min(VALIDATION_JOURNEYS, self.episodes))
        ]
        progress: Checkpoint = {"episodes": 0, "rounds": 0, "figures": {}}
        if saved:
            imitator.restore(saved["imitator"])
            rng.bit_generator.state, progress = saved["random"], saved["progress"]

        while (done := progress["episodes"]) < self.episodes:
            rounds = progress["rounds"] = progress["rounds"] + 1
            regional = rounds % REGIONAL_EVERY == 0 and own_train_share < 1
            count = min(REGIONAL_EPISODES if regional else EPISODES_A_ROUND, self.episodes - done)
            journeys = [draw(rng, regional) for _ in range(count)]
            features, labels = collect(policy, journeys, self.labelled_share, rounds <= TAUGHT_ROUNDS, rng)
            imitator.add(scaling(features), *policy.right_actions(features, labels))
            rate_scale = 0.01 + 0.99 * (1 + math.cos(math.pi * done / self.episodes)) / 2
            losses = {
                "loss/imitation": imitator.fit(count * self.updates_per_episode, self.batch_size, rate_scale, rng)
            }
            check_finite(losses, imitator.optimiser.steps)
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
        warn_if_unfamiliar("the generalist", journey, regional=True)
        policy = self.policy(problem, weights)
        return policy.driver(policy.inputs([journey]))

    def export(self, problem: CruiseProblem, weights: Weights | None) -> Export:
        policy = self.policy(problem, weights)
        return policy.export(problem.journeys[0], policy.inputs(problem.journeys[:1]))
