"""Drive a policy that keeps time by itself, without trainctl: `python drive_alone.py policy.onnx`."""

import argparse
import json
from collections import deque
from functools import partial

import numpy as np
import onnxruntime

TICK_S, TICKS_A_DECISION = 0.1, 10
DEAD_TICKS, LAG_S = 9, 0.4  # a command waits, and its force then builds up
MAX_BRAKING, PLANNED_BRAKING = 1.0, 0.99  # m/s². The plan leaves out the running resistance, which is its reserve
PER_MILLE = 9.81e-3 / 1.06  # m/s² from 1‰ of gradient or 1 N/kN of resistance
REACTION_S = DEAD_TICKS * TICK_S + LAG_S


def highest_command(position, speed, pending, opposing, limits, climbed):
    """The braking curve: the most that may be commanded if the train is to keep every limit and stop at the mark."""
    gain = TICK_S * sum(pending) + LAG_S * pending[0] - REACTION_S * opposing  # from the commands under way
    position, speed = position + REACTION_S * (speed + gain / 2), max(speed + gain, 0.0)
    highest = np.inf
    for start, end, limit in limits:
        allowed = max(limit - 0.15, 0.0)
        if position >= start and position - REACTION_S * speed < end:
            highest = min(highest, opposing + 2 * (allowed - speed) if limit else -MAX_BRAKING)
        elif position < start:
            braking = ((speed**2 - allowed**2) / 2 - climbed(start) + climbed(position)) / (start - position)
            if braking > PLANNED_BRAKING or (braking > 0.5 and pending[-1] < -0.5):
                highest = min(highest, -braking)
    return max(highest, -MAX_BRAKING)


def drive(path, resistance_scale):
    onnxruntime.disable_telemetry_events()
    policy = onnxruntime.InferenceSession(path)
    section = json.loads(policy.get_modelmeta().custom_metadata_map["section"])
    mark, slopes = section["length_m"], np.array(section["gradients_permille"])
    starts, speeds = np.array([*section["speed_limits_mps"], (mark, 0.0)]).T
    limits = list(zip(starts, [*starts[1:], np.inf], speeds, strict=True))
    edges = [*slopes[:, 0], mark]
    climbed = partial(np.interp, xp=edges, fp=np.cumsum([0, *PER_MILLE * slopes[:, 1] * np.diff(edges)]))  # J/kg
    position = speed = force = command = overspeed = 0.0
    pending, ticks = deque([0.0] * DEAD_TICKS), 0
    while speed > 0 or position < mark - 5:
        if ticks % TICKS_A_DECISION == 0:
            state = [position, speed, section["trip_time_s"] - ticks * TICK_S, command, force]
            wanted = policy.run(None, {"state": np.array([state], np.float32)})[0].item()
        kmh, slope = 3.6 * speed, slopes[np.searchsorted(slopes[:, 0], position, "right") - 1, 1]
        opposing = PER_MILLE * (slope + resistance_scale * (1.244 + 0.0145 * kmh + 0.000136 * kmh**2))
        crawl = opposing + 0.5 * (1 - speed)  # the train must not stall on the way
        command = min(max(wanted, crawl), highest_command(position, speed, pending, opposing, limits, climbed))
        pending.append(command)
        force += (pending.popleft() - force) * (1 - np.exp(-TICK_S / LAG_S))
        before, speed = speed, max(speed + (force - opposing) * TICK_S, 0.0)
        position, ticks = position + (before + speed) / 2 * TICK_S, ticks + 1
        if position < mark:
            overspeed = max(overspeed, speed - speeds[np.searchsorted(starts, position, "right") - 1])
    errors = {"time_error_s": ticks * TICK_S - section["trip_time_s"], "stop_error_m": position - mark}
    return errors | {"max_overspeed_kmh": 3.6 * overspeed}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("policy")
    parser.add_argument("--resistance", type=float, default=1.0, help="times that of the train dkz32")
    arguments = parser.parse_args()
    print(json.dumps({name: round(value, 2) for name, value in drive(arguments.policy, arguments.resistance).items()}))
