"""The callback of every `CruiseLearner`: it evaluates the policy, adds to the learning curves and keeps checkpoints."""

from collections.abc import Callable, Mapping

import numpy as np
import torch

from trainctl.driving.fleet import Fleet
from trainctl.driving.journey import Journey
from trainctl.learning.callback import Budget, Callback, Counts
from trainctl.learning.monitor import Checkpoint, Monitor
from trainctl.learning.networks import evaluating, load_weights, weights_of
from trainctl.learning.saving import packed, random_state, restore_random_state, unpacked
from trainctl.railway.arrays import Floats
from trainctl.tasks.cruise.priced.policy import CruisePolicy
from trainctl.tasks.cruise.priced.practice import PracticeEnv
from trainctl.tasks.cruise.priced.rehearsing import POINTS, rehearse
from trainctl.tasks.cruise.reward import Reward
from trainctl.values import TERM

CURVE_POINTS = 20  # at least, beside the first
_SAVED = ("figures", "pending", "pending_at", "points", "point_step", "followed")  # attributes that a checkpoint holds


class CruiseCallback(Callback):
    """The `reporter` of `CruiseLearner.fit`. It evaluates the policy on `journey`.

    Every `evaluate_every` updates, it also moves any range of prices that `env` draws from toward the price at which
    the policy was on time.
    """

    def __init__(
        self,
        policy: CruisePolicy,
        env: PracticeEnv,
        journey: Journey,
        reward: Reward,
        budget: Budget,
        evaluate_every: int,
        monitor: Monitor,
    ) -> None:
        super().__init__(budget)
        self._policy, self._env, self._reward, self._monitor = policy, env, reward, monitor
        self._departure, self._evaluate_every = Fleet([journey.as_modelled()]), evaluate_every
        self._figures: dict[str, float] = {}  # of the last evaluation
        self._pending: dict[str, float] = {}  # the curves' next point, which is logged once the next update is made
        self._pending_at = [0, 0, 0]  # its updates, decisions and episodes
        self._points, self._point_step = 0, -1  # the evaluations so far, and the updates at the last one
        self._followed = 0  # how often the prices have been moved
        self._saved = monitor.resumed()
        if self._saved:
            self._restore(self._saved)

    def log(self, step: int, metrics: Mapping[str, float]) -> None:
        """Add a point to these curves, at the decisions so far."""
        own_count = {} if step in (self.counts.updates, self.counts.decisions) else {"learning/updates": step}
        numbers = {name: value.detach() if torch.is_tensor(value) else value for name, value in metrics.items()}
        self._add_to_point(own_count | {name: float(value) for name, value in numbers.items()})

    def progress(self, label: str, done: float, total: float, figures: Mapping[str, float]) -> None:
        self._monitor.progress(label, done, total, figures)

    def evaluate_if_due(self) -> None:
        """Evaluations that only fill the curves leave the prices alone, so they do not change what is learned."""
        updates = self.counts.updates
        moves_prices = updates // self._evaluate_every > self._followed
        fills_curves = self._points <= CURVE_POINTS * self.share_done() and updates > self._point_step
        if (moves_prices or fills_curves) and not self.is_done():  # `finish` evaluates the last policy
            self._followed = updates // self._evaluate_every
            self._evaluate(moves_prices)
        elif self._pending_at[0] != updates:
            self._log_point()
        self.progress(*self.budget.bar(self.counts), self._figures)

    def finish(self) -> None:
        self._evaluate(moves_prices=self.counts.decisions > 0)
        self._log_point()
        self.progress(*self.budget.bar(self.counts), self._figures)

    def _add_to_point(self, values: Mapping[str, float]) -> None:
        counts = self.counts
        if self._pending_at[0] != counts.updates:
            self._log_point()
        self._pending |= values
        self._pending_at = [counts.updates, counts.decisions, counts.episodes]

    def _log_point(self) -> None:
        if self._pending:
            step, decisions, episodes = self._pending_at
            self._monitor.log(step, {"learning/episodes": episodes, "learning/decisions": decisions, **self._pending})
        self._pending = {}

    def _drive_at(self, levels: Floats) -> tuple[float, dict[str, float]]:
        """Return the price level that is nearest to on time, and the figures there.

        If no level is on time, the figures are those of the trip with the best reward.
        """
        with evaluating(self._policy):
            runs = rehearse(self._departure, 0, self._policy.commands, self._reward, levels)
        errors, places = np.sort(runs.time_error_s)[::-1], np.arange(POINTS)  # a higher price is faster, but for noise
        on_time = np.interp(0, -errors, places)  # at an end if all are early, or all late
        shown = on_time if errors[0] >= 0 >= errors[-1] else runs.score.argmax()

        def at_shown(values: Floats) -> Floats:
            return np.asarray(np.interp(shown, places, values))

        whole_trip = {"energy_index": runs.energy_index, "comfort_index": runs.comfort_index}
        whole_trip |= {TERM + name: costs for name, costs in zip(self._reward.terms, runs.term_costs.T, strict=True)}
        columns = whole_trip if at_shown(runs.arrived) == 1 else {}  # part of a trip would look like a thrifty one
        columns |= {"time_error_s": runs.time_error_s, "time_price": self._policy.scales.price(levels)}
        figures = {name: float(at_shown(values)) for name, values in columns.items()}
        figures["score"] = float(self._reward.score(at_shown(runs.cost), at_shown(runs.time_error_s)))
        return float(np.interp(on_time, places, levels)), figures

    def _drive_as_planned(self) -> dict[str, float]:
        """Return the figures of a policy that keeps time by itself."""
        with evaluating(self._policy):
            run = self._policy.drive_model(self._reward, self._departure.planned_s)
        names = list(run) if run["arrived"][0] else ["time_error_s", "score"]
        return {name: float(run[name][0]) for name in names if name != "arrived"}

    def _evaluate(self, moves_prices: bool) -> None:
        practice = self._env.episodes
        if practice.timekeeping:
            self._figures = self._drive_as_planned()
        else:
            allowed = practice.allowed_levels(self._policy.scales)
            level, self._figures = self._drive_at(np.clip(practice.centre + np.linspace(-1, 1, POINTS), *allowed))
            if moves_prices:
                practice.follow(level)
        self._points, self._point_step = self._points + 1, self.counts.updates
        curves = {f"evaluation/{name}": value for name, value in self._figures.items()}
        self._add_to_point(self.counts.losses | practice.take_curves() | curves)

    def checkpoint(self, state: Callable[[], Checkpoint]) -> None:
        """`state` gives the learner's own part: its optimiser and any other networks. That may hold tensors."""
        counts, env = self.counts, self._env
        self._monitor.checkpoint(
            lambda: {
                "policy": weights_of(self._policy),
                "environments": env.episodes.state(),
                "random": env.np_random.bit_generator.state,
                "global_random": random_state(),
                "counts": [counts.decisions, counts.episodes, counts.updates, counts.losses],
                "curves": packed({name: getattr(self, f"_{name}") for name in _SAVED}),
                "own": packed(state()),
            }
        )

    def resumed(self) -> Checkpoint | None:
        return unpacked(self._saved["own"]) if self._saved else None

    def _restore(self, saved: Checkpoint) -> None:
        """A checkpoint of format 3 has the policy only within its learner's own part, and nothing on the curves."""
        self.counts = Counts(*saved["counts"])
        self._env.episodes.restore(saved["environments"])
        self._points = int(CURVE_POINTS * self.share_done()) + 1
        self._followed, self._point_step = self.counts.updates // self._evaluate_every, self.counts.updates
        for name, value in unpacked(saved.get("curves", {})).items():
            setattr(self, f"_{name}", value)
        if "policy" in saved:
            load_weights(self._policy, saved["policy"])

    def restore_environment(self) -> np.ndarray:
        """The generators have to wait for this call, because `fit` draws from them as it builds its networks."""
        saved, env = self._saved or {}, self._env
        if "random" in saved:
            env.np_random.bit_generator.state = saved["random"]
        if "global_random" in saved:
            restore_random_state(saved["global_random"])
        return env.episodes.shown(env.episodes.observations)
