"""`task.shield=paper` and `none`: the limits are left to a simple rule or to the policy, and the stop is not."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import trainctl as api
from scripts.common import job
from tests.driving.test_shield import drive, section, sections
from trainctl.driving.fleet import Fleet
from trainctl.driving.journey import Journey
from trainctl.driving.shield.state import Protection
from trainctl.railway.course import Course
from trainctl.railway.optimum.planner import minimum_time_s
from trainctl.tasks.cruise.actions import EASED
from trainctl.tasks.cruise.episodes import CruiseEpisodes
from trainctl.tasks.cruise.state import state_of

RESTRICTION = ("section.speed_limits_kmh=[[0,70],[500,30],[700,70]]", "section.trip_time_s=null")
FLAT_OUT = ("algo=constant", "algo.command_mps2=0.6", *RESTRICTION)


@pytest.mark.parametrize("commands", [(0.6, 0.6), (-1, 0.6)])
@given(track=sections(), kind=st.sampled_from(["paper", "none"]))
def test_any_policy_still_stops_on_the_mark(dkz32, commands, track, kind):
    course = Course(track, dkz32)
    fleet = drive(Journey(course, 1.2 * minimum_time_s(course), protection=Protection(kind)), *commands)
    assert fleet.position_m[0] == pytest.approx(track.length_m, abs=0.3)


def test_a_train_whose_brakes_fade_above_the_limit_stops_on_the_mark():
    words = "train.braking_curve_kn=[[0,210],[75,210],[110,100],[200,100]]", "section.length_m=2500"
    (journey,) = job(*FLAT_OUT, *words, "task.shield=none").problem.journeys
    assert drive(journey, 0.6, 0.6).position_m[0] == pytest.approx(2500, abs=0.3)


@pytest.mark.parametrize("beta", [0.5, 1.0])
def test_the_papers_rule_brakes_fully_on_the_first_tick_at_its_safe_speed(dkz32, beta):
    course = Course(section(1500.0, [(0.0, 100), (500.0, 36)], [(0.0, 0.0)]), dkz32)
    rows = drive(Journey(course, 200, protection=Protection("paper", beta)), 0.6, 0.6).trajectory()
    first = np.argmax(rows["speed_mps"] ** 2 >= beta * 10**2 + 2 * 1.0 * (500 - rows["position_m"]))
    assert rows["command_mps2"][first - 1 : first + 1].tolist() == pytest.approx([0.6, -1])


def test_the_state_sums_the_overspeed_and_the_shields_time():
    (journey,) = job(*FLAT_OUT, "task.shield=paper").problem.journeys
    fleet = drive(journey, 0.6, 0.6)
    rows, state = fleet.trajectory(), state_of(fleet)
    excess = np.maximum(rows["speed_mps"] - rows["limit_mps"], 0)
    assert excess.max() > 0.5
    assert state.overspeed_m[0] == pytest.approx(0.1 * excess.sum())
    assert state.shielded_s[0] == pytest.approx(0.1 * fleet.trips["free_ticks"][0] * fleet.shield_share[0])


@pytest.mark.parametrize("kind", ["full", "paper", "none"])
def test_practice_counts_what_the_whole_shield_does(kind):
    (journey,) = job(*FLAT_OUT, f"task.shield={kind}").problem.journeys
    exact, rough = state_of(drive(journey, 0.6, 0.6)), Fleet([journey])
    while not rough.arrived[0]:
        rough.practise(np.array([0.6]), ~rough.arrived)
    assert state_of(rough).shielded_s == pytest.approx(exact.shielded_s, abs=1)  # it checks once a second
    assert state_of(rough).overspeed_m == pytest.approx(exact.overspeed_m, rel=0.01)


def test_overspeed_is_charged_at_its_weight():
    prepared = job(*FLAT_OUT, "task.shield=none")

    def cost(weight):
        reward, total = replace(prepared.setup.reward, overspeed=weight), 0
        episodes = CruiseEpisodes(prepared.problem.journeys, 1, reward, ["section"], EASED)
        while not episodes.fleet.arrived[0]:
            total -= episodes.step(np.array([0.7])).rewards[0] * episodes.scales.energy[0] * reward.energy
        return total, episodes.fleet.trips["overspeed_m"][0]

    (free, overspeed_m), (charged, _) = cost(0), cost(2)
    assert overspeed_m > 100
    assert charged - free == pytest.approx(2 * overspeed_m)


@pytest.mark.parametrize("word", ["none", "false"])
def test_a_run_that_breaks_a_limit_says_so_and_is_not_called_below_the_bound(trainctl, undrawn, word):
    result = trainctl("eval", *FLAT_OUT, f"task.shield={word}", "output_dir=run")
    run = api.load("run")
    assert f"broke a speed limit by {run.metrics['max_overspeed_kmh']:.3g} km/h. task.shield=none" in result.err
    assert run.config["task"]["shield"] == "none"
    assert "below_bound" not in [concern["kind"] for concern in trainctl.read("run", "run.json")["concerns"]]


@pytest.mark.parametrize("word", ["task.safe_speed_beta=0.5", "reward.overspeed=3"])
def test_a_key_that_the_full_shield_leaves_idle_is_warned_of(trainctl, undrawn, word):
    assert f"{word.partition('=')[0]} has no effect" in trainctl("eval", "algo=constant", word).err


def test_a_benchmark_marks_an_entrant_without_the_full_shield(trainctl, undrawn):
    result = trainctl("benchmark", "algo=constant", "task.shield=none", "output_dir=scores")
    assert result.status == 0, result.err
    assert api.load("scores").table("summary")["shield"].tolist() == ["none"]
    assert "shield: none" in Path("scores/summary.tex").read_text()


@pytest.mark.slow
def test_a_sweep_over_the_shield_shows_how_safe_the_learning_was(trainctl, undrawn):
    words = "task.shield=full,none", "algo.decisions=20000", "algo.hidden_units=[16]", *RESTRICTION
    result = trainctl("train", "-m", *words, "output_dir=sweep")
    assert result.status == 0, result.err
    full, none = api.load("sweep").table("summary")["learning/unsafe_pct"]
    assert full == 0
    assert none > 10
    assert "learning/return" in api.load("sweep/0").table("history")["metric"].tolist()
