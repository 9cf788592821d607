import numpy as np
import pytest

from scripts.benchmarks.suite import coverage_pct
from trainctl.commands.benchmark.scores import chance_of_beating, interval, middle_half_mean, scored_runs

GOOD = {
    "safe": 1,
    "stop_error_m": -0.3,
    "time_error_s": 1.0,
    "timing_error_s": 1.0,
    "energy_index": 250.0,
    "optimal_energy_index": 100.0,
    "drawn_optimal_energy_index": 200.0,
}


def scored(*sections):
    (run,) = scored_runs([{name: np.array([value]) for name, value in (GOOD | own).items()} for own in sections])
    return run["success"], run["score"]


def test_a_success_is_scored_against_the_drawn_trains_bound():
    assert scored({}) == (1, 80)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("safe", 0),
        ("stop_error_m", -0.31),
        ("time_error_s", 1.01),
        ("time_error_s", -1.01),
        ("timing_error_s", 1.01),
        ("energy_index", np.nan),
    ],
)
def test_any_miss_scores_nothing(name, value):
    assert scored({name: value}) == (0, 0)


def test_a_line_is_scored_on_its_total_if_every_section_succeeds():
    assert scored({}, {"energy_index": 550.0}) == (1, 50)
    assert scored({"time_error_s": 2.0}, {"time_error_s": -2.0}) == (0, 0)


def test_the_middle_half_leaves_out_both_ends():
    assert middle_half_mean(np.array([[0.0, 90], [94, 100]])) == 92


def test_only_seeds_that_differ_give_an_interval():
    unlike_cases = np.array([[60.0], [90], [94], [100]])
    assert np.isnan([interval(unlike_cases), interval(np.tile(unlike_cases, 3))]).all()
    # By Student's t with two degrees of freedom, 4.303 standard errors.
    assert interval(unlike_cases + np.array([-1, 0, 1])) == pytest.approx(
        92 + np.array([-1, 1]) * 4.303 / 3**0.5, abs=0.01
    )


def test_one_poor_policy_in_three_leaves_the_score_in_doubt():
    low, high = interval(np.tile([81.0, 81, 33], (8, 1)))
    assert low < 33 and high == 100.5


@pytest.mark.slow
@pytest.mark.parametrize("one_policy", [False, True])
@pytest.mark.parametrize("cases", [8, 78])
@pytest.mark.parametrize("seeds", [3, 5, 10])
def test_nine_intervals_in_ten_hold_the_true_score(seeds, cases, one_policy):
    assert 90 <= coverage_pct(seeds, cases, one_policy, experiments=400) <= 99


def test_a_score_beyond_the_bound_is_an_error():
    assert scored({"energy_index": 199.5}) == (1, pytest.approx(100.25, abs=0.01))
    (run,) = scored_runs([{name: np.array([value]) for name, value in (GOOD | {"energy_index": 198.0}).items()}])
    assert (run["success"], run["score"]) == (0, 0) and "101.0 is beyond the bound" in run["error"]


def test_entrants_are_compared_within_a_case_and_a_tie_counts_half():
    scores, others = np.array([[10.0, 30], [90, 90]]), np.array([[20.0], [90]])
    assert chance_of_beating(scores, others) == 0.5
    assert chance_of_beating(scores + 1, others) == 0.75


def test_an_interval_holds_a_score_above_100():
    low, high = interval(np.tile([100.24, 100.25, 100.26], (8, 1)))
    assert (low, high) == pytest.approx((100.225, 100.275), abs=0.001)
