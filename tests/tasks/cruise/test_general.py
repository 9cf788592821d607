"""One policy for any section: its inputs, its practice, and the weights that ship."""

from importlib.resources import files

import numpy as np
import pytest

from scripts.common import Quiet, job, restricted
from scripts.results.driven import drive
from trainctl.driving.fleet import Fleet
from trainctl.errors import InputWarning
from trainctl.railway.units import GRAVITY, KMH
from trainctl.tasks.cruise.actions import EASED
from trainctl.tasks.cruise.inputs.joined import Inputs
from trainctl.tasks.cruise.inputs.track_ahead import MEANINGS
from trainctl.tasks.cruise.priced.practice import GeneratedPractice, PracticeEnv
from trainctl.tasks.cruise.state import state_of

SHORT = ("algo.decisions=3000", "algo.environments=16", "algo.hidden_units=[16]")


def test_the_inputs_are_what_their_descriptions_say():
    limits = "section.speed_limits_kmh=[[0,80],[300,70],[500,30],[600,80]]"
    words = limits, "section.gradients_permille=[[0,10]]", "section.trip_time_s=160"
    journey = job("algo=constant", *words).problem.journeys[0]
    fleet = Fleet([journey])
    fleet.motions["position_m"], fleet.motions["speed_mps"] = 100, 20
    seen = dict(zip(MEANINGS, Inputs(["track_ahead"], [journey])(state_of(fleet), np.array([3.5]))[0], strict=True))
    mean, drag = 8.0, GRAVITY * 0.01 / (1 + journey.course.train.rotating_mass_factor)
    unit = mean**2 / 2
    expected = {
        "speed": 5 * (20 / mean - 1.15),
        "gradient": drag / 0.15,
        "next_distance": np.log1p(200 / unit) - 1.5,
        "second_limit": 2 * (30 * KMH / mean - 0.7),
        "pressing_distance": np.log1p(400 / unit) - 1.5,
        "pressing_deceleration": np.tanh(((20**2 - (30 * KMH) ** 2) / 800 - drag) / 0.4),
        "mark_climb": 2 * drag * 1180 / unit,
        "to_rise": np.log1p(500 / unit) - 1.5,
        "climb_8": 8 * drag / (0.15 * 8**0.7),
        "price": 0.5,
    }
    assert {name: seen[name] for name in expected} == pytest.approx(expected, rel=1e-4)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*too few")
def test_practice_on_generated_sections_learns_nothing_from_the_runs_own():
    """The run's own section is evaluated often here, which would move the prices of practice on that section."""

    def learned(*words):
        often = "algo.evaluate_every=5", "algo.learning_starts=100"
        prepared = job("algo=itor", "algo.practice=generated", "algo.inputs=[track_ahead]", *SHORT, *often, *words)
        weights = prepared.algo.learn(prepared.known, Quiet())
        return np.concatenate([array.ravel() for name, array in weights.items() if name.startswith("network")])

    assert np.array_equal(learned(), learned(*restricted()["r3"]))


def test_a_group_ends_its_episodes_together_and_goes_on_from_the_state_of_its_first_train():
    problems = [job("algo=constant", *restricted()[case]).problem for case in ("r1", "r2", "r3")]
    journeys, rng = [problem.journeys[0] for problem in problems], np.random.default_rng(0)
    practice = GeneratedPractice(journeys, 6, problems[0].setup.reward, ["track_ahead"], EASED)
    practice.group_size, arrivals = 3, 0
    env = PracticeEnv(practice, rng)
    env.reset()
    for step in range(1, 400):
        seen, _, terminated, truncated, _ = env.step(rng.uniform(0.3, 0.8, 6))
        ended, groups = (terminated | truncated).reshape(2, 3), seen.reshape(2, 3, -1)
        assert (ended == ended[:, :1]).all() and (groups == groups[:, :1])[ended].all()
        arrivals += terminated.sum()
        if step % 50 == 0:
            assert (groups != groups[:, :1]).any()
            assert np.array_equal(practice.regroup(), seen[::3].repeat(3, 0))
    assert arrivals >= 4


def test_environments_that_do_not_fill_their_groups_are_refused(trainctl):
    refusal = trainctl("train", "algo=ston_general", "algo.environments=30")
    assert "algo.environments=30 cannot be split into groups of algo.group_size=4" in refusal.err


def test_the_shipped_weights_are_small():
    assert (
        len(files("trainctl.tasks.cruise.algorithms.on_policy").joinpath("ston_general.safetensors").read_bytes()) < 1e6
    )


@pytest.mark.parametrize("train", ["dkz32", "metro_60t"])
def test_it_drives_a_line_with_stops_within_three_points_of_mpc(train):
    words = (
        "section=yizhuang",
        "section.from_stop=4",
        "section.to_stop=1",
        "task.stop_at_stations=true",
        f"train={train}",
    )
    for own, planned in zip(drive("algo=ston_general", *words), drive("algo=mpc", *words), strict=True):
        assert own["safe"] and abs(own["time_error_s"]) <= 1 and abs(own["stop_error_m"]) <= 0.3
        assert own["optimality_gap_pct"] <= planned["optimality_gap_pct"] + 3


@pytest.mark.parametrize(("permille", "length_m"), [(-22, 1800), (-33, 2600)])
def test_it_brakes_to_be_on_time_where_even_coasting_is_early(permille, length_m):
    descent = f"section.gradients_permille=[[0,{permille}]]", "section.speed_limits_kmh=[[0,80]]"
    timetable = f"section.length_m={length_m}", "section.trip_time_s=null", "section.slack_pct=49"
    (run,) = drive("algo=ston_general", *descent, *timetable)
    assert run["safe"] and abs(run["time_error_s"]) <= 1


def test_it_warns_outside_what_it_practised():
    with pytest.warns(InputWarning, match="ston_general has not seen a length of 6000 m"):
        drive("algo=ston_general", "section.length_m=6000", "section.trip_time_s=null")


@pytest.mark.slow
@pytest.mark.parametrize(
    "words", [("eval", "algo=ston_general"), ("train", "algo=itor", "algo.practice=generated", *SHORT)]
)
def test_its_exported_file_drives_another_section_and_train_as_it_does(trainctl, undrawn, words):
    trainctl.run(*words)
    assert trainctl("export", "run=run").status == 0
    other = "eval", "train=metro_60t", *restricted()["r2"]
    own = trainctl.run(*other, "run=run", into="own")
    exported = trainctl.run(*other, "algo=onnx", "algo.path=run/policy.onnx", into="exported")
    assert exported["energy_index"] == pytest.approx(own["energy_index"], rel=2e-3)
