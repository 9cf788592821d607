"""The form of the environment on which every `CruiseLearner` learns."""

from collections.abc import Sequence

import numpy as np

from trainctl.driving.fleet import AS_BYTES
from trainctl.driving.journey import Journey
from trainctl.learning.environments import Step
from trainctl.learning.monitor import Checkpoint
from trainctl.railway.arrays import Floats, Mask
from trainctl.tasks.cruise.actions import Actions
from trainctl.tasks.cruise.episodes import TIME_OUT, CruiseEpisodes
from trainctl.tasks.cruise.inputs.section import MIDDLE_LEVEL
from trainctl.tasks.cruise.reward import Reward
from trainctl.tasks.cruise.scales import Scales
from trainctl.tasks.cruise.timekeeping import LearnedTimekeeping
from trainctl.tasks.gym_adapters import SameStepEnv
from trainctl.tasks.learning_curves import INTERVENTION_CURVE, UNSAFE_CURVE

EPISODE_CURVES = ("learning/return", UNSAFE_CURVE, INTERVENTION_CURVE)
USUAL_PRICE = 4.0  # of a second, in units of the energy scale over the trip time
PRACTICE_GAIN = 40.0  # brings the values to a size that a new network fits quickly
BAND = np.array([-1.0, 0.6])  # the price levels that episodes draw from, around the one that is on time
LEAST_TOP_LEVEL = 1.0  # at negative prices alone a policy would unlearn everything but crawling
BAND_FOLLOWS = 0.7  # at an evaluation, the band moves this share of the way to the level that is on time

GENERATED_BAND = 0.7  # the levels practised, to each side of a journey's own
CENTRES = (0.5, 5.5)  # the least and the greatest level around which a generated journey is practised
LEVELS_FOR_TIME = 8.0  # a level higher makes a trip about an eighth shorter
CENTRE_FOLLOWS = 0.3  # after each episode, its journey's level moves this share of the way to the one on time
# On a steep descent only braking keeps the timetable. Few journeys need that, so some episodes reward slowness.
SLOW_SHARE, SLOW_LEVELS = 0.02, (-3.0, 1.0)


class Practice(CruiseEpisodes):
    """The episodes of `Cruise-v2`, made cheaper to simulate and easier to learn from. The best policy is the same."""

    group_size = 1  # so many neighbours end their episodes together, and begin the next in one state
    credits_kinetic_energy = False

    def __init__(
        self,
        journeys: Sequence[Journey],
        count: int,
        reward: Reward,
        inputs: Sequence[str],
        actions: Actions,
        timekeeping: LearnedTimekeeping | None = None,
    ) -> None:
        super().__init__(journeys, count, reward, inputs, actions, timekeeping)
        # The first episodes are cut short, which spreads the trains so that each rollout holds the whole section.
        self._cut_s = self.scales.time_s * np.arange(1, count + 1) / count
        self._returns = np.zeros(count)  # of the episodes under way
        self._ended = np.zeros(4)  # since `take_curves`: the episodes, and the sums of their three figures
        self._move_band(float(np.clip(MIDDLE_LEVEL, *self.allowed_levels(self.scales)[:, 0])))

    def allowed_levels(self, scales: Scales) -> Floats:
        """Return the lowest and highest price level. No second is worth more than the weights charge for it."""
        reward = self.reward
        return np.array([scales.level(p / self.unit) for p in (-reward.time_error, reward.time_error + reward.late)])

    def _move_band(self, centre: float) -> None:
        self.level_range[:] = np.maximum(centre + BAND, [-np.inf, LEAST_TOP_LEVEL])

    @property
    def centre(self) -> float:
        """The level that is thought to be on time."""
        return self.level_range[0] - BAND[0]

    @property
    def learned_levels(self) -> Floats:
        return self.level_range

    def follow(self, on_time_level: float) -> None:
        self._move_band(self.centre + BAND_FOLLOWS * (on_time_level - self.centre))

    def shown(self, observations: np.ndarray) -> np.ndarray:
        scaling = self.inputs.scaling
        return super().shown(observations) if scaling is None else (observations - scaling[0]) / scaling[1]

    def _drive(self, commands: Floats, which: Mask) -> None:
        self.fleet.practise(commands, which)  # its quicker shield moves an arrival by hundredths of a second

    def _cost(self, prices: Floats) -> Floats:
        """Count time from what the mean speed would take, and scale high prices down, so that all values are alike."""
        scales, cost = self.scales, super()._cost(prices)
        if self.timekeeping:
            relative_price: Floats | float = USUAL_PRICE
        else:
            cost -= prices * self.fleet.position_m / scales.speed_mps
            relative_price = np.abs(prices) * scales.time_s / scales.energy
        if self.credits_kinetic_energy:  # potential-based shaping: it is 0 at both ends, so no trip's return changes
            cost -= self.fleet.speed_mps**2 / 2
        return PRACTICE_GAIN * cost / (relative_price + USUAL_PRICE)

    def _timed_out(self) -> Mask:
        return self.fleet.time_s >= np.minimum(self._cut_s, TIME_OUT * self.scales.time_s)

    def step(self, actions: np.ndarray) -> Step:
        step = super().step(actions)
        ended = (step.terminated | step.truncated).reshape(-1, self.group_size).any(1).repeat(self.group_size)
        self._returns += step.rewards
        if (whole := ended & np.isinf(self._cut_s)).any():
            figures = whole, self._returns, 100.0 * self.fleet.trips["unsafe"], self.fleet.shield_share
            self._ended += np.array(figures)[:, whole].sum(1)
        self._cut_s[ended] = np.inf
        return step._replace(truncated=ended & ~step.terminated)

    def take_curves(self) -> dict[str, float]:
        """Return the means of the episodes that have ended since the last call. The first, short ones do not count."""
        (count, *sums), self._ended = self._ended, np.zeros(4)
        return {name: total / count for name, total in zip(EPISODE_CURVES, sums, strict=True)} if count else {}

    def _begin(self, which: Mask, rng: np.random.Generator) -> None:
        super()._begin(which, rng)
        self._returns[which] = 0
        self._copy_firsts(which)

    def _copy_firsts(self, which: Mask) -> None:
        """Make these trains copies of the first of their group."""
        firsts = np.flatnonzero(which) // self.group_size * self.group_size
        for column in (self.fleet.trips.view(AS_BYTES), self.levels, self.meter.sums, self._cut_s, self._returns):
            column[which] = column[firsts]

    def regroup(self) -> np.ndarray:
        """Put each group in one state. Returns what all see."""
        self._copy_firsts(np.ones(len(self.levels), bool))
        self._look_up_journeys()
        return self.shown(self.observations)

    def state(self) -> Checkpoint:
        return super().state() | {"time_out": self._cut_s, "returns": self._returns, "ended": self._ended}

    def restore(self, state: Checkpoint) -> None:
        super().restore(state)
        self._cut_s[:] = state["time_out"]
        self._returns[:], self._ended[:] = state.get("returns", 0), state.get("ended", 0)


class GeneratedPractice(Practice):
    """Each episode is on one of many journeys, around the price at which the policy has been on time there.

    `level_range` follows the run's own section as before, but serves only to evaluate that.
    """

    def __init__(
        self,
        journeys: Sequence[Journey],
        count: int,
        reward: Reward,
        inputs: Sequence[str],
        actions: Actions,
        timekeeping: LearnedTimekeeping | None = None,
    ) -> None:
        super().__init__(journeys, count, reward, inputs, actions, timekeeping)
        self._allowed = self.allowed_levels(Scales(*self._scales.T))
        self._centres = np.clip(MIDDLE_LEVEL, *self._allowed)

    @property
    def learned_levels(self) -> Floats:
        return np.quantile(self._centres, [0.05, 0.95]) + np.array([-GENERATED_BAND, GENERATED_BAND])

    def _restart_trains(self, which: Mask, rng: np.random.Generator) -> None:
        fleet, arrived = self.fleet, which & self.fleet.arrived
        driven = fleet.trips["journey"][arrived]
        late = np.log(fleet.time_s[arrived] / fleet.planned_s[arrived])
        on_time = (self.levels[arrived] + LEVELS_FOR_TIME * late).clip(*CENTRES).clip(*self._allowed[:, driven])
        self._centres[driven] += CENTRE_FOLLOWS * (on_time - self._centres[driven])
        fleet.restart(rng, which, rng.integers(len(self._centres), size=which.sum()))

    def _draw_levels(self, which: Mask, rng: np.random.Generator) -> Floats:
        journeys, count = self.fleet.trips["journey"][which], which.sum()
        usual = self._centres[journeys] + rng.uniform(-GENERATED_BAND, GENERATED_BAND, count)
        slow = rng.uniform(*SLOW_LEVELS, count).clip(*self._allowed[:, journeys])
        return np.where(rng.random(count) < SLOW_SHARE, slow, usual)

    def state(self) -> Checkpoint:
        return super().state() | {"centres": self._centres}

    def restore(self, state: Checkpoint) -> None:
        super().restore(state)
        self._centres[:] = state["centres"]


class PracticeEnv(SameStepEnv):
    """The Gymnasium vector environment that `CruiseLearner.fit` is handed."""

    episodes: Practice

    def __init__(self, practice: Practice, rng: np.random.Generator) -> None:
        super().__init__(practice, len(practice.levels), rng)
