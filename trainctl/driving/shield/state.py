"""What the shield knows and remembers."""

import numpy as np

from trainctl.railway.arrays import Record, dtype_of
from trainctl.railway.course import Course
from trainctl.railway.forces import Vehicle
from trainctl.railway.motion import Motion

BRAKE_RESERVE = 0.01  # left for the final braking's corrections
SPEED_MARGIN_MPS = 0.02
ARRIVAL_M = 0.25  # a train that stops shorter than this moves up
CRAWL_MPS = 1.0


class Shield(Record):
    command: float  # the last one given
    direction: float  # the sign of the last command that was not 0
    final_level: float  # the rate at which the final braking aims
    crawl_mps: float
    speed_margin_mps: float
    least_braking: float  # of full braking at any allowed speed, before the gain and the limit on dv/dt
    steepest_descent: float
    expected_speed_mps: float  # the model's forecast for this tick, from which the brake gain is estimated
    expected_braking: float
    gain_evidence: float
    gain_weight: float
    coasted_ticks: int
    final: bool
    model: Vehicle  # the best estimate of the train
    cautious: Vehicle  # the worst case within the margin
    scratch: Motion


SHIELD = dtype_of(Shield)


def cautious_brake_gain(margin: float) -> float:
    return (1 - margin) * (1 - BRAKE_RESERVE)


def new_shield(course: Course, margin: float, mean_speed_mps: float) -> Shield:
    """`margin` covers gains off by that share, and a resistance lower by five times that share."""
    shield = np.zeros(1, SHIELD)[0]
    shield["model"] = course.vehicle
    shield["model"]["coupler_sin"] = shield["model"]["coupler_cos"] = 0
    shield["cautious"] = shield["model"]
    shield["cautious"]["brake_gain"] = cautious_brake_gain(margin)
    shield["cautious"]["traction_gain"] = 1 + margin
    shield["cautious"]["resistance_scale"] = max(1 - 5 * margin, 0)
    shield["speed_margin_mps"] = SPEED_MARGIN_MPS + margin
    shield["crawl_mps"] = min(CRAWL_MPS, mean_speed_mps / 2, course.pieces["limit_mps"].min() / 2)
    shield["least_braking"] = course.least_braking_mps2.min()
    shield["steepest_descent"] = max(-course.drag_range[0].min(), 0)
    return shield
