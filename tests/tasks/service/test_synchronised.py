import itertools
import signal
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from scripts.common import Quiet
from tests.short_runs import stop_at_checkpoint
from tests.tasks.service.lines import SMALL, assert_balance
from trainctl.errors import InputError, InputWarning
from trainctl.tasks.service.algorithms.synchronised import objective
from trainctl.tasks.service.indices import service_indices

SHORT = ("task=service", *SMALL, "algo.moves=300", "algo.running_range_s=[-1,1]")


@pytest.mark.parametrize("headway_s", [80, 140, 400])
def test_every_move_keeps_the_ranges_the_totals_and_the_fleet(small, headway_s):
    problem = replace(small.problem, headway_s=headway_s)
    given, freedom, rng = problem.given, small.algo.freedom(problem), np.random.default_rng(0)
    walk = [np.zeros_like(given.durations_s)]
    for _ in range(1500):
        walk.append(freedom.move(walk[-1], rng))
    changes_s = np.array(walk)
    for group in ([0, 2, 4], [1, 3], [6, 8, 10], [7, 9]):
        assert not changes_s[:, group].sum(axis=1).any()
    assert set(changes_s[:, ::2].ravel()) == set(range(-2, 3))
    assert set(changes_s[:, [1, 3, 7, 9]].ravel()) == set(range(-5, 6))
    for times in map(given.changed, walk):
        assert times.fleet(headway_s, 120) == problem.fleet and times.turnaround_s >= 120


def test_a_longer_dwell_never_crowds_a_platform(small):
    assert small.algo.freedom(replace(small.problem, headway_s=77)).most_s[[1, 3, 7, 9]].tolist() == [2] * 4


def test_the_search_finds_the_best_of_a_space_that_can_be_listed(small):
    problem = replace(small.problem, headway_s=90, min_turnaround_s=90)
    algo = replace(small.algo, dwell_range_s=(-1, 1), running_range_s=(0, 0), moves=1500)
    energy_kwh, freedom = objective(problem), algo.freedom(problem)
    every = itertools.product((-1, 0, 1), range(freedom.least_s[5], freedom.most_s[5] + 1), (-1, 0, 1))
    energies = [energy_kwh(np.array([0, out, 0, -out, 0, turn, 0, back, 0, -back, 0])) for out, turn, back in every]
    assert len(set(energies)) > 100
    assert energy_kwh(algo.learn(problem, Quiet())["changes_s"]) == min(energies)


def test_stored_changes_are_checked_against_new_conditions(small):
    problem, algo = small.problem, small.algo
    weights = algo.learn(problem, Quiet())
    with pytest.warns(InputWarning, match="another headway"):
        algo.check(other := replace(problem, headway_s=200), weights)
    assert algo.times(other, weights).fleet(200, 120) == other.fleet
    assert_balance(service_indices(other, algo.times(other, weights)))
    with pytest.raises(InputError, match="do not fit"):
        replace(algo, dwell_range_s=(0, 0), running_range_s=(0, 0)).check(problem, weights)
    with pytest.raises(InputError, match="another number of stops"):
        algo.check(problem, weights | {"changes_s": weights["changes_s"][:3]})


def test_a_search_with_nothing_to_change_is_refused(small):
    problem = replace(small.problem, headway_s=small.problem.given.total_s + 120)
    with pytest.raises(InputError, match="nothing to change"):
        replace(small.algo, dwell_range_s=(0, 10), running_range_s=(0, 0)).check(problem, None)


@pytest.mark.slow
def test_a_run_is_resumed_read_back_evaluated_compared_and_shown(trainctl, undrawn, monkeypatch):
    found = trainctl.run("train", *SHORT)
    assert_balance(found)
    assert found["saving_pct"] == pytest.approx(100 * (1 - found["substation_kwh"] / found["given_substation_kwh"]))
    assert found["saving_pct"] > 0
    trains, substations = pd.read_csv("run/trains.csv"), pd.read_csv("run/substations.csv")
    assert len(trains) == 140 * found["fleet"] and trains.voltage_v.min() == pytest.approx(found["min_voltage_v"])
    assert substations.power_kw.sum() / 3600 == pytest.approx(found["substation_kwh"])

    again = trainctl.run("eval", "algo=given", *SMALL, "section.timetable=run/timetable.csv", into="again")
    assert again == {name: found[name] for name in again}
    noisy = trainctl.run("eval", "run=run", "task.dwell_noise_s=10", into="noisy")
    assert_balance(noisy)
    assert noisy["planned_saving_pct"] == found["saving_pct"] > noisy["saving_pct"]
    assert trainctl("compare", "run", "again", "output_dir=both").status == 0 and Path("both/overlay.png").exists()
    assert f"{found['fleet']} trains at a headway of 140 s" in trainctl("show", "run=run").out
    assert "supply" not in trainctl("eval", "run=run", "task=cruise", "algo=pid", "--cfg", "job").out

    stop_at_checkpoint(monkeypatch, 1, signal.SIGTERM)
    assert trainctl("train", *SHORT, "output_dir=stopped").status == 128 + signal.SIGTERM
    assert trainctl("train", "resume=stopped").status == 0
    assert Path("stopped/history.csv").read_text() == Path("run/history.csv").read_text()
    assert trainctl.read("stopped", "metrics.json") == found


def test_the_search_keeps_the_voltage_for_full_power_unless_the_given_timetable_does_not(small):
    def energy_kwh(full_power_v, changes_s):
        supply = replace(small.setup.supply, full_power_v=full_power_v)
        return objective(replace(small.problem, setup=replace(small.setup, supply=supply)))(changes_s)

    def lowest_v(changes_s):
        return small.problem.headway(small.problem.given.changed(changes_s)).flow.train_v.min()

    unchanged_s, rng = np.zeros_like(small.problem.given.durations_s), np.random.default_rng(0)
    worst_s = min((small.algo.freedom(small.problem).move(unchanged_s, rng) for _ in range(30)), key=lowest_v)
    assert energy_kwh(lowest_v(worst_s) + 0.01, worst_s) == np.inf > energy_kwh(lowest_v(worst_s), worst_s)
    assert energy_kwh(849, unchanged_s) < np.inf
