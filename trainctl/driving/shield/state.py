"""What the shield knows and remembers."""

import numpy as np

from trainctl.railway.course import Course
from trainctl.railway.forces import VEHICLE
from trainctl.railway.kernel import Record, record_type
from trainctl.railway.motion import MOTION

BRAKE_RESERVE = 0.01  # left for the final braking's corrections
SPEED_MARGIN_MPS = 0.02
ARRIVAL_M = 0.25  # a train that stops shorter than this moves up
CRAWL_MPS = 1.0
SHIELD = record_type(
    "command",  # the last one given
    "direction",  # the sign of the last command that was not 0
    "final_level",  # the rate at which the final braking aims
    "crawl_mps",
    "speed_margin_mps",
    "least_deceleration",
    "steepest_descent",
    "expected_speed_mps",  # the model's forecast for this tick, from which the brake gain is estimated
    "expected_braking",
    "gain_evidence",
    "gain_weight",
    coasted_ticks=np.int64,
    final=np.bool_,
    model=VEHICLE,  # the best estimate of the train
    cautious=VEHICLE,  # the worst case within the margin
    scratch=MOTION,
)


def cautious_brake_gain(margin: float) -> float:
    return (1 - margin) * (1 - BRAKE_RESERVE)


def new_shield(course: Course, margin: float, mean_speed_mps: float) -> Record:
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
    shield["least_deceleration"] = course.decelerations_mps2(cautious_brake_gain(margin)).min()
    shield["steepest_descent"] = max(-course.drag_range[0].min(), 0)
    return shield
