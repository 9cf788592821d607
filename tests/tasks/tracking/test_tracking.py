from pathlib import Path

import numpy as np
import pytest

from scripts.common import Quiet, job
from trainctl.tasks.tracking.episodes import reward
from trainctl.tasks.tracking.indices import follow, tracking_metrics
from trainctl.tasks.tracking.picture import draw, frames

pytestmark = pytest.mark.usefixtures("undrawn")


def tracked(*overrides, runs=16, steps=np.inf):
    prepared = job("task=tracking", *overrides)
    problem, algo = prepared.problem, prepared.algo
    tracker = algo.tracker(problem, algo.learn(problem, Quiet()))
    return tracking_metrics(follow(problem.episodes(problem.plant(runs)), tracker, np.random.default_rng(3), steps))


def test_the_picture_has_band_train_and_shades():
    picture = draw(frames(np.array(69.0), 1.0, np.array([[1.5]])), 1)[0, 0]
    assert np.argwhere(picture == 255).tolist() == [[49, 0], [49, 1], [50, 0], [50, 1]]
    assert np.flatnonzero(picture[:, 40] == 0).tolist() == list(range(54, 66))
    assert picture[0, 40] > picture[79, 40] > 0


def test_rewards():
    errors, before = np.array([0.4, 0.05, 0.2, -0.2]), np.array([0.2, 0.0, 0.1, 0.25])
    assert reward("A", errors, before).tolist() == [-2, 0.1, 0, 0.2]
    assert reward("F", errors, before).tolist() == pytest.approx([-5, 1.7, 0, 0.2])


def test_the_fitted_plant_follows_its_equation_and_drifts():
    plant = job(
        "task=tracking",
        "algo=pid",
        "task.start_speed_kmh=0",
        "task.start_force=0",
        "task.fit.drift_per_step=[0,0,0,0.01]",
    ).problem.plant(1)
    plant.restart(np.ones(1, bool), np.random.default_rng(0))
    plant.step(np.array([10.0]))
    assert plant.error_kmh == pytest.approx(0.05)
    plant.step(np.array([0.0]))
    assert plant.speed_kmh == pytest.approx(-7e-5 * 70.05**2 + 1.0007 * 70.05 + 0.005 * 69.32 - 0.0026 + 0.01)


@pytest.mark.slow
def test_the_cnn_learns_to_hold_the_band():
    assert tracked("algo.episodes=0", steps=150)["mean_steps_in_band"] < 100
    assert tracked("algo=random", steps=150)["mean_steps_in_band"] < 100
    assert tracked("algo.episodes=900", steps=150)["mean_steps_in_band"] > 140


@pytest.mark.parametrize("words", [[], ["task.plant=train"], ["task.plant=train", "task.reference=quadratic"]])
def test_pid_follows_closely(words):
    assert tracked("algo=pid", *words, runs=2)["mean_abs_error_kmh"] < 0.1


@pytest.mark.parametrize(
    ("source", "name"),
    [
        (["task=curves", "algo.rates_mps2=[0.4,0.55]"], "best_curve.csv"),
        (["algo=coasting", "section=jiugong_xiaohongmen"], "trajectory.csv"),
    ],
)
@pytest.mark.slow
def test_other_runs_serve_as_references_and_bring_their_section(trainctl, source, name):
    trainctl.run("train", *source, into="source")
    result = trainctl(
        "eval", "task=tracking", "algo=pid", "task.plant=train", f"task.reference=source/{name}", "output_dir=run"
    )
    metrics = trainctl.read("run", "metrics.json")
    assert "cannot follow" not in result.err
    assert metrics["mean_abs_error_kmh"] < 0.1
    assert metrics["safe"] and metrics["punctual"] and abs(metrics["stop_error_m"]) < 0.3


def test_an_impossible_reference_is_named_where_it_fails(trainctl):
    Path("wild.csv").write_text("time_s,speed_mps\n0,0\n2,0\n18,16\n82,16\n98,0\n")
    result = trainctl("eval", "task=tracking", "algo=pid", "task.plant=train", "task.reference=wild.csv")
    assert result.status == 0
    assert "more traction than the train has from 2." in result.err


def test_rounding_the_pictures_error_holds_the_band_on_both_plants():
    """It sees the error to a pixel of 0.05 km/h, so it should keep within about that."""
    fitted, on_the_train = tracked("algo=rounding"), tracked("algo=rounding", "task.plant=train", runs=1)
    assert fitted["mean_steps_in_band"] == 500
    assert max(fitted["mean_abs_error_kmh"], on_the_train["mean_abs_error_kmh"]) < 0.1
