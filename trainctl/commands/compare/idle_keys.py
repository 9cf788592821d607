"""The swept keys that made no difference. Equal results could otherwise pass for robustness."""

import csv
import math
from collections.abc import Collection, Sequence

import numpy as np

from trainctl.runs.descriptions import values_in_name
from trainctl.runs.folder import RunFolder

TIME_WEIGHTS = ("reward.time_error", "reward.late")
ON_TIME_S = 0.5
MOST_NAMED = 4  # of the other keys' values, in one message


def _is_on_time(run: RunFolder) -> bool:
    return abs(run.metrics().get("time_error_s", math.inf)) <= ON_TIME_S


def _are_alike(first: RunFolder, second: RunFolder, key: str) -> bool:
    """The time weights also choose among rehearsals, which moves one policy's arrival by a hair."""
    one, other = first.metrics(), second.metrics()
    if one.keys() == other.keys() and np.allclose([*one.values()], [other[name] for name in one], 1e-9, 0, True):
        return True
    if key not in TIME_WEIGHTS or not (_is_on_time(first) and _is_on_time(second)):
        return False
    mine, theirs = first.weights() or {}, second.weights() or {}
    return bool(mine) and all(np.array_equal(array, theirs.get(name, ())) for name, array in mine.items())


def _alike_values(jobs: dict[str, RunFolder], key: str) -> tuple[tuple[str, ...], ...]:
    """The sets of this key's values that gave one result."""
    sets: list[list[str]] = []
    for value, run in jobs.items():
        if (found := next((own for own in sets if _are_alike(jobs[own[0]], run, key)), None)) is None:
            sets.append([value])
        else:
            found.append(value)
    return tuple(tuple(own) for own in sets if len(own) > 1)


def _on_time_price(run: RunFolder) -> float | None:
    """In J/kg for a second, if the run's policy has a price among its inputs.

    A briefly trained policy follows that input only roughly, so the slope of its energy is taken. But only the input
    includes a user's terms.
    """
    if not (_is_on_time(run) and (path := run.path / "policy_energy.csv").exists()):
        return None
    with path.open(encoding="utf-8-sig") as file:
        names = "trip_time_s", "time_price", "energy_index"
        rows = sorted([float(row[name]) for name in names] for row in csv.DictReader(file))
    (times_s, prices, energies), time_s = np.transpose(rows), run.metrics()["trip_time_s"]
    sooner_s, later_s = np.clip([0.98 * time_s, 1.02 * time_s], times_s[0], times_s[-1])
    if run.config()["reward"].get("terms") or later_s - sooner_s < 1:
        return float(np.interp(time_s, times_s, prices))
    return float(np.subtract(*np.interp([sooner_s, later_s], times_s, energies)) / (later_s - sooner_s))


def _reason(key: str, run: RunFolder) -> str:
    if key == "reward.arrival":
        return " Every trip pays it once."
    if key in TIME_WEIGHTS and (price := _on_time_price(run)) is not None:
        weights = "reward.time_error" + " + reward.late" * (price > 0)
        bound = abs(price) * run.config()["reward"]["energy"]
        limit = f"is under about {bound:.2g}" if bound else "is too low to pay for that"
        return (
            f" The train is on time as soon as a second costs more than the {abs(price):.3g} J/kg that it would save. "
            f"So the time weights matter only while {weights} {limit}."
        )
    if key.startswith("reward.") and not run.policy.exists():
        return " Only the learners, and the controllers that rehearse, are steered by the reward."
    return ""


def idle_keys(runs: Sequence[RunFolder], swept: Collection[str]) -> list[str]:
    """A message for each key, or for those of its values, with which finished jobs gave the same results."""
    named, messages = [(values_in_name(run.record()["name"], swept), run) for run in runs], []
    for key in swept:
        peers: dict[str, dict[str, RunFolder]] = {}  # by the other keys' values, and then by this one's
        for values, run in named:
            others = " ".join(f"{name}={value}" for name, value in values.items() if name != key)
            peers.setdefault(others, {})[values.get(key, "")] = run
        peers = {others: jobs for others, jobs in peers.items() if len(jobs) > 1}
        found: dict[tuple[tuple[str, ...], ...], list[str]] = {}
        for others, jobs in peers.items():
            found.setdefault(_alike_values(jobs, key), []).append(others)
        found.pop((), None)
        for sets, places in found.items():
            jobs = peers[places[0]]
            which = "" if len(sets[0]) == len(jobs) else " between " + ", nor between ".join(map(" and ".join, sets))
            shown = "; ".join([*places[:MOST_NAMED], *["…"] * (len(places) > MOST_NAMED)])
            where = "" if len(places) == len(peers) else f", in the jobs with {shown}"
            messages.append(f"{key} made no difference to the results{which}{where}.{_reason(key, jobs[sets[0][0]])}")
    return messages
