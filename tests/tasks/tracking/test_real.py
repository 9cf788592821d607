from pathlib import Path

import numpy as np
import pytest

from scripts.common import job, restricted
from tests.examples import run_examples
from trainctl.tasks.tracking.picture import draw
from trainctl.tasks.tracking.practice import generated_references
from trainctl.tasks.tracking.targets import Targets

pytestmark = pytest.mark.usefixtures("undrawn")


def started(*words):
    problem = job("task=tracking", "algo=pid", "task.plant=train", *words).problem
    episodes = problem.episodes(problem.plant(1, shielded=False))
    episodes.restart(np.ones(1, bool), np.random.default_rng(0))
    return episodes


def test_each_train_looks_up_its_own_reference():
    own = job("task=tracking", "algo=pid", "task.plant=train").problem.real
    references = [own[1], *(way[1] for way in generated_references(own[0], 3, np.random.default_rng(0)))]
    targets, times = Targets(references, np.array([2, 0, 3, 1]), 0.5), np.array([0, 33.3, 80, 5000])
    assert len({reference.duration_s for reference in references}) == 4
    expected = np.array([references[index].speed_mps(times) for index in (2, 0, 3, 1)])
    assert targets.speed_mps(np.tile(times, (4, 1))) == pytest.approx(expected)


def test_the_bar_shows_the_force_except_in_edition_0():
    def bar_rows(episodes):
        return np.flatnonzero(draw(episodes.observations, 2)[0, -1, :, 5] == 255).tolist()

    episodes = started()
    episodes.apply(-episodes.plant.force)
    assert bar_rows(episodes) == [39, 40]
    episodes.apply(np.array([-10.0]))
    assert bar_rows(episodes) == [47, 48]
    assert bar_rows(started("task.edition=0")) == []


def test_force_is_charged_only_where_the_reference_does_not_call_for_it():
    targets = started().plant.targets
    for time_s, pulls, brakes in ((10, True, False), (60, False, False), (92, False, True)):
        assert [targets.calls_for(np.array([force]), np.array([time_s]))[0] for force in (5, -5)] == [pulls, brakes]


def test_a_train_with_other_caps_comes_back_to_exact_coasting():
    episodes = started("train=metro_60t")
    episodes.apply(np.array([100.0]))
    assert episodes.plant.force == 65  # the notch above 1.25 m/s²


@pytest.mark.slow
def test_the_manuals_chain_from_a_curve_to_the_cnn(trainctl):
    page = (Path(__file__).parents[3] / "docs/tracking.md").read_text(encoding="utf-8")
    Path("page.md").write_text(page.split("## From a curve to a run")[1], encoding="utf-8")
    assert run_examples(trainctl, Path("page.md")) == 3
    curve, followed = (trainctl.read(name, "metrics.json") for name in ("curve", "followed"))
    assert followed["safe"] and abs(followed["stop_error_m"]) < 0.3
    assert followed["trip_time_s"] == pytest.approx(curve["best_time_s"], abs=1)
    assert followed["traction_kwh"] * 3600 == pytest.approx(curve["best_energy_kj"], rel=0.05)

    elsewhere = trainctl.run("eval", "run=cnn", *restricted()["r1"], into="elsewhere")
    assert elsewhere["mean_abs_error_kmh"] < 0.15 and elsewhere["optimality_gap_pct"] < 10
    assert trainctl.read("elsewhere", "run.json")["concerns"] == []


@pytest.mark.parametrize(
    ("words", "message"),
    [(["algo=random", "task.runs=5"], "held the band for"), (["algo=fuzzy", "task.plant=train"], "outside the band")],
)
def test_a_poor_run_says_so(trainctl, words, message):
    result = trainctl("eval", "task=tracking", *words)
    assert message in result.err and "Compare with algo=pid" in result.err
