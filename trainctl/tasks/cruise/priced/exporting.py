"""What `trainctl export` writes for a `CruiseLearner`: the network, example inputs, and what all of them mean."""

import json
from collections.abc import Callable
from dataclasses import asdict

import numpy as np

from trainctl.driving.fleet import Fleet
from trainctl.railway.arrays import Floats
from trainctl.tasks.base import Export
from trainctl.tasks.cruise.actions import COMMAND_OUTPUT
from trainctl.tasks.cruise.inputs.section import MIDDLE_LEVEL, NEXT_LOWER_LIMIT, SYMBOLS
from trainctl.tasks.cruise.priced.outside import SETTINGS_NOTE, measured_state, track_of
from trainctl.tasks.cruise.priced.policy import CruisePolicy
from trainctl.tasks.cruise.priced.pricing import priced_driver
from trainctl.tasks.cruise.priced.standalone import STATE, StandalonePolicy
from trainctl.tasks.cruise.reward import Reward
from trainctl.tasks.cruise.state import State, state_of


def _example(policy: CruisePolicy, observe: Callable[[State], Floats], trip_times_s: Floats | None) -> Floats:
    """Return what is observed in two runs, one at each end of the prices or of the trip times that were learned."""
    fleet, seen = Fleet([policy.journey], 2), []
    if trip_times_s is not None:
        fleet.planned_s[:] = trip_times_s

    def driver(fleet: Fleet) -> Floats:
        seen.append(observe(state := state_of(fleet)))
        return policy.commands(state, policy.levels)

    fleet.drive(driver)
    return np.concatenate(seen)


def _price_notes(policy: CruisePolicy, reward: Reward) -> dict[str, str]:
    """Describe the price that the rehearsal before the departure finds, at which the run set out."""
    driver = priced_driver(policy.commands, reward, policy.scales, policy.levels)
    first, later, switch_s = driver.settings_at_departure(policy.journey)
    first = first if switch_s > 0 else later
    then = f" until {switch_s:.2f} s, and then {later - MIDDLE_LEVEL:.6f}" if first != later else ""
    return {
        "time_price": f"{policy.scales.price(first):.6g}",
        "price_input": f"{first - MIDDLE_LEVEL:.6f}",
        "price": f"the run drove {policy.journey.trip_time_s:g} s with price_input{then}. time_price is that in J/kg "
        "for a second. The run's policy_energy.csv gives the input for other trip times",
    }


def _standalone(policy: CruisePolicy, trip_times_s: Floats) -> Export:
    course = policy.journey.course
    description = {f"state[{index}]": f"{name}: {text}" for index, (name, text) in enumerate(STATE.items())} | {
        "section": json.dumps(track_of(course.section) | {"trip_time_s": policy.journey.trip_time_s}),
        "protection": "is not included. The policy has learned to leave the limits and the stop to its shield",
        SETTINGS_NOTE: json.dumps({"timekeeping": "learned", "trip_times_s": trip_times_s.tolist()}),
    }
    example = _example(policy, measured_state, trip_times_s)
    network = StandalonePolicy(policy.cpu(), policy.inputs, course, float(policy.scales.speed_mps))
    return Export(network, example, "state", "command_mps2", description | COMMAND_OUTPUT, tuple(STATE))


def exported(policy: CruisePolicy, reward: Reward, trip_times_s: Floats | None) -> Export:
    """`trip_times_s` are the shortest and the longest that the policy learned, if it keeps time by itself."""
    inputs = policy.inputs
    if trip_times_s is not None and inputs.are_built_in and not policy.is_general:
        return _standalone(policy, trip_times_s)
    columns = {f"features[{index}]": f"{name}: {text}" for index, (name, text) in enumerate(inputs.meanings)}
    notes = {"symbols": SYMBOLS, "next lower limit": NEXT_LOWER_LIMIT}
    settings: dict[str, object] = {"inputs": inputs.names}
    if trip_times_s is None:
        notes, settings["levels"] = notes | _price_notes(policy, reward), policy.levels.tolist()
    else:
        settings["timekeeping"] = "learned"
    if policy.is_general:
        settings["actions"], output = asdict(policy.actions), {"action": policy.actions.meaning}
    else:
        settings["scales"], output = policy.sizes.tolist(), COMMAND_OUTPUT
        notes["symbols"] += f"; V is {policy.scales.speed_mps:.4f} m/s"
        settings |= {} if trip_times_s is None else {"trip_times_s": trip_times_s.tolist()}
    description = columns | notes | {SETTINGS_NOTE: json.dumps(settings)} | output
    example = _example(policy, lambda state: inputs(state, policy.levels), trip_times_s)
    return Export(policy.cpu(), example, "features", next(iter(output)), description)
