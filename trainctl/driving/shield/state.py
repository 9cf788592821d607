"""What the shield knows and remembers."""

from typing import Literal, NamedTuple

import numpy as np

from trainctl.railway.arrays import Record, Records, by_attribute, dtype_of, stretches
from trainctl.railway.course import Course
from trainctl.railway.forces import Vehicle, running_resistance
from trainctl.railway.motion import Motion

BRAKE_RESERVE = 0.004  # left for the final braking's corrections
SPEED_MARGIN_MPS = 0.006
ARRIVAL_M = 0.25  # a train that stops shorter than this moves up
CRAWL_MPS = 1.0
STALL_RATE = 0.25  # per second: how fast the speed may close in on the crawl
BRISK_TIMES_MINIMUM = 1.5  # on a slower timetable the crawl is slower too
SLOWEST_CRAWL_MPS = 0.1
LONGEST_CRAWL_S = 20_000.0  # a policy that only brakes has to arrive too


ShieldKind = Literal["full", "paper", "none"]


class Protection(NamedTuple):
    """What keeps the speed limits: the shield's prediction, Zhou et al.'s safe speed, or nothing."""

    kind: ShieldKind = "full"
    safe_speed_beta: float = 0.9


class Rollout(Record):
    """The model, driven ahead of the real train. `command`, `direction` and `coasted_ticks` are as the shield's."""

    motion: Motion
    command: float
    direction: float
    coasted_ticks: int
    held_ticks: int  # since the command reached the level that it ramps to


class Shield(Record):
    command: float  # the last one given
    direction: float  # the sign of the last command that was not 0
    final_level: float  # the rate at which the final braking aims
    crawl_mps: float
    speed_margin_mps: float
    safe_speed_beta: float  # of Zhou et al.'s rule; 0 if that does not apply
    least_braking: float  # of full braking at any allowed speed, before the gain and the limit on dv/dt
    steepest_descent: float
    momentum_until_m: float  # where the train last needs momentum; 0 if nowhere
    final_momentum_until_m: float  # the same, but for a stretch that ends at the mark
    expected_speed_mps: float  # the model's forecast for this tick, from which the brake gain is estimated
    expected_braking: float
    gain_evidence: float
    gain_weight: float
    coasted_ticks: int
    keeps_limits: bool  # by its prediction, which otherwise looks only at the mark
    final: bool
    easing: bool  # the gentle approach lowered the last command
    announced: bool  # the policy says that it is about to brake
    policy_brakes: bool  # the policy has taken the present braking on itself
    model: Vehicle  # the best estimate of the train
    cautious: Vehicle  # the worst case within the margin
    weakest: Vehicle  # the one that stalls first
    rollout: Rollout  # working space


SHIELD = dtype_of(Shield)


def cautious_vehicle(course: Course, margin: float) -> Vehicle:
    """`margin` covers gains off by that share, and a resistance lower by five times that share."""
    vehicle = np.array([course.vehicle])[0]
    vehicle["brake_gain"], vehicle["traction_gain"] = (1 - margin) * (1 - BRAKE_RESERVE), 1 + margin
    vehicle["resistance_scale"] = max(1 - 5 * margin, 0)
    return vehicle


def crawl_mps(course: Course, weakest: Vehicle, trip_time_s: float, minimum_time_s: float) -> float:
    """The slower the timetable, the more slowly the cheapest run takes its crests, and the crawl makes way for it."""
    mean_speed = course.section.length_m / trip_time_s
    slowest = max(SLOWEST_CRAWL_MPS, course.section.length_m / LONGEST_CRAWL_S)
    wanted = max(CRAWL_MPS * (BRISK_TIMES_MINIMUM * minimum_time_s / trip_time_s) ** 3, slowest)
    # The weakest train falls behind the crawl by its error over the rate, and has to keep moving all the same.
    gain_error = max(1 - weakest["traction_gain"], weakest["brake_gain"] - 1)
    more_resistance = running_resistance(by_attribute(weakest), 0.0, 0.0) * (1 - 1 / weakest["resistance_scale"])
    error = gain_error * np.abs(course.drag_range).max() + more_resistance
    return min(CRAWL_MPS, max(wanted, 2 * error / STALL_RATE), mean_speed / 2, course.pieces["limit_mps"].min() / 2)


def new_shield(
    course: Course, margin: float, crawl: float, weakest: Vehicle, cells: Records, protection: Protection
) -> Shield:
    """`cells` hold the least speeds of the `weakest` train."""
    shield = np.zeros(1, SHIELD)[0]
    shield["model"], shield["cautious"], shield["weakest"] = course.vehicle, cautious_vehicle(course, margin), weakest
    shield["model"]["coupler_sin"] = shield["model"]["coupler_cos"] = 0
    shield["speed_margin_mps"], shield["crawl_mps"] = SPEED_MARGIN_MPS + margin, crawl
    ends = [end for _, end in stretches(cells["least_mps"] > 0)]
    edges = np.append(cells["start_m"], course.section.length_m)
    shield["momentum_until_m"] = max((edges[end + 1] for end in ends), default=0)
    shield["final_momentum_until_m"] = max((edges[end + 1] for end in ends if end < len(cells) - 1), default=0)
    shield["steepest_descent"] = max(-course.drag_range[0].min(), 0)
    shield["keeps_limits"] = protection.kind == "full"
    shield["safe_speed_beta"] = protection.safe_speed_beta * (protection.kind == "paper")
    shield["least_braking"] = course.least_braking_mps2.min()
    if not shield["keeps_limits"]:  # the train may run faster than allowed, where its brakes may be weaker
        most_mps2 = shield["cautious"]["traction_gain"] * course.vehicle["max_traction"] + shield["steepest_descent"]
        shield["least_braking"] = course.least_braking_below(np.sqrt([2 * most_mps2 * course.section.length_m]))[0]
    return shield
