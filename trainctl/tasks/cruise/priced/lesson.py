"""What trainctl does while a learner's `fit` runs: it evaluates the policy, draws the curves and keeps checkpoints."""

from collections.abc import Callable, Mapping

import numpy as np
import torch

from trainctl.driving.fleet import Fleet
from trainctl.driving.journey import Journey
from trainctl.learning.monitor import Monitor, State
from trainctl.learning.networks import evaluating, load_weights, weights_of
from trainctl.learning.pace import Pace
from trainctl.learning.saving import packed, random_state, restore_random_state, unpacked
from trainctl.railway.arrays import Floats
from trainctl.tasks.cruise.priced.policy import PricedPolicy
from trainctl.tasks.cruise.priced.practice import PracticeEnv
from trainctl.tasks.cruise.priced.rehearsing import POINTS, rehearse
from trainctl.tasks.cruise.reward import Reward
from trainctl.values import TERM

CURVE_POINTS = 20  # at least, beside the first
_KEPT = ("figures", "pending", "pending_at", "points", "point_step", "followed")


class Lesson:
    """The `reporter` of `CruiseLearner.fit`. The policy is evaluated on `journey`."""

    def __init__(
        self, policy: PricedPolicy, env: PracticeEnv, journey: Journey, reward: Reward, pace: Pace, monitor: Monitor
    ) -> None:
        self._policy, self._env, self._reward, self._pace, self._monitor = policy, env, reward, pace, monitor
        self._departure = Fleet([journey.as_modelled()])
        self._figures: dict[str, float] = {}  # of the last evaluation
        self._pending: dict[str, float] = {}  # the curves' next point, which is filed once the step is over
        self._points, self._point_step, self._followed = 0, -1, 0
        self._pending_at = self._counts()
        self._saved = monitor.resumed()
        env.before_step = self._before_step
        if self._saved:
            self._restore(self._saved)

    def log(self, step: int, metrics: Mapping[str, float]) -> None:
        """Add a point to these curves, at the decisions so far."""
        own_count = {} if step in (self._step, self._env.decisions) else {"learning/updates": step}
        self._note(
            own_count
            | {
                name: float(value.detach() if isinstance(value, torch.Tensor) else value)
                for name, value in metrics.items()
            }
        )

    def progress(self, label: str, done: float, total: float, figures: Mapping[str, float]) -> None:
        self._monitor.progress(label, done, total, figures)

    def checkpoint(self, state: Callable[[], State]) -> None:
        """`state` gives the learner's own: its optimiser and any other networks. It may hold tensors."""
        self._monitor.checkpoint(lambda: self._state() | {"own": packed(state())})

    def resumed(self) -> State | None:
        """What `state` gave, if the run goes on from a checkpoint. The policy and the environment are restored."""
        return unpacked(self._saved["own"]) if self._saved else None

    def finish(self) -> None:
        self._evaluate(follows=self._env.decisions > 0)
        self._file()
        self._show()

    @property
    def _step(self) -> int:
        return self._pace.updates(self._env.decisions)

    def _counts(self) -> list[int]:
        return [self._step, self._env.decisions, self._env.finished_episodes]

    def _note(self, values: Mapping[str, float]) -> None:
        if self._pending_at[0] != self._step:
            self._file()
        self._pending, self._pending_at = self._pending | dict(values), self._counts()

    def _file(self) -> None:
        if self._pending:
            step, decisions, episodes = self._pending_at
            self._monitor.log(step, {"learning/episodes": episodes, "learning/decisions": decisions, **self._pending})
        self._pending = {}

    def _show(self) -> None:
        self._monitor.progress(*self._pace.progress(self._env.decisions, self._env.finished_episodes), self._figures)

    def _before_step(self) -> None:
        """Points that only fill the curve leave the prices alone, so they do not change what is learned."""
        pace, env = self._pace, self._env
        follows = self._step // pace.evaluate_every > self._followed
        fills = self._points <= CURVE_POINTS * pace.share_done(env.decisions, env.finished_episodes)
        if follows or (fills and self._step > self._point_step):
            self._followed = self._step // pace.evaluate_every
            self._evaluate(follows)
        elif self._pending_at[0] != self._step:
            self._file()
        self._show()

    def _on_time(self, levels: Floats) -> dict[str, float]:
        """The level nearest to the plan, and the figures there. If none is on time, those with the best score."""
        with evaluating(self._policy):
            runs = rehearse(self._departure, 0, self._policy.commands, self._reward, levels)
        errors = np.sort(runs.time_error_s)[::-1]  # a higher price is faster, but for noise
        place = np.interp(0, -errors, np.arange(POINTS))  # at an end if all are early, or all late
        columns = {name: getattr(runs, name) for name in ("energy_index", "comfort_index", "time_error_s", "cost")}
        columns |= {TERM + name: costs for name, costs in zip(self._reward.terms, runs.term_costs.T, strict=True)}
        columns["time_price"] = self._policy.scales.price(levels)
        shown = place if errors[0] >= 0 >= errors[-1] else runs.score.argmax()
        figures = {name: float(np.interp(shown, np.arange(POINTS), values)) for name, values in columns.items()}
        return figures | {"level": float(np.interp(place, np.arange(POINTS), levels))}

    def _evaluate(self, follows: bool) -> None:
        practice = self._env.episodes
        allowed = practice.allowed_levels(self._policy.scales)
        figures = self._on_time(np.clip(practice.centre + np.linspace(-1, 1, POINTS), *allowed))
        level, cost = figures.pop("level"), np.array(figures.pop("cost"))
        if follows:
            practice.follow(level)
        self._figures = figures | {"score": float(self._reward.score(cost, np.array(figures["time_error_s"])))}
        self._points, self._point_step = self._points + 1, self._step
        self._note({f"evaluation/{name}": value for name, value in self._figures.items()})

    def _state(self) -> State:
        env = self._env
        return {
            "policy": weights_of(self._policy),
            "environments": env.episodes.state(),
            "random": env.np_random.bit_generator.state,
            "global_random": random_state(),
            "counts": [env.decisions, env.finished_episodes],
            "curves": packed({name: getattr(self, f"_{name}") for name in _KEPT}),
        }

    def _restore(self, saved: State) -> None:
        """A checkpoint of format 3 has the policy only within its learner's own state, and no state of the curves."""
        env = self._env
        env.episodes.restore(saved["environments"])
        env.decisions, env.finished_episodes = saved["counts"]
        self._points = int(CURVE_POINTS * self._pace.share_done(*saved["counts"])) + 1
        self._followed, self._point_step = self._step // self._pace.evaluate_every, self._step
        for name, value in unpacked(saved.get("curves", {})).items():
            setattr(self, f"_{name}", value)
        if "policy" in saved:
            load_weights(self._policy, saved["policy"])

        def restore_generators() -> None:
            """Not before `fit` has built its networks, which draws from them."""
            if "random" in saved:
                env.np_random.bit_generator.state = saved["random"]
            if "global_random" in saved:
                restore_random_state(saved["global_random"])

        env.on_resume = restore_generators
