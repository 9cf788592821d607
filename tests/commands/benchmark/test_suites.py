import json
from pathlib import Path

import pytest

from trainctl.commands.benchmark.words import SHIELD_KEYS
from trainctl.config.composition import Composer
from trainctl.config.job import Job
from trainctl.config.options import NONE, Options
from trainctl.config.overrides import for_hydra
from trainctl.config.suite import Suite, is_cases_key
from trainctl.config.variations import Variations
from trainctl.errors import InputError
from trainctl.railway.optimum.planner import bound
from trainctl.readers.yaml_text import read_yaml
from trainctl.values import flattened

HERE = Path(__file__).parent
BOUNDS = json.loads((HERE / "bounds.json").read_text())  # J/kg, undisturbed, as the suites were first released


@pytest.mark.parametrize(
    ("name", "count"), [("restricted_v1", 8), ("metro_v1", 78), ("disturbed_v1", 26), ("mainline_v1", 8)]
)
def test_a_built_in_suite_keeps_its_bounds_whatever_the_defaults(monkeypatch, name, count):
    defaults = {"task": "cruise", "algo": "constant", "section": "generated", "train": "metro_60t", "supply": NONE}
    monkeypatch.setattr(Options, "default", lambda _, group, chosen: defaults[group])
    options = Options()
    suite = Suite.read(options, name)
    task = flattened(read_yaml(options.paths["task"]["cruise"]), "task.")
    conditions = set(filter(is_cases_key, task)) - {"task.name", *SHIELD_KEYS}  # those are the entrant's
    configs, bounds = Variations(Composer(options, suite.groups), []), {}
    for case, words in suite.cases.items():
        assert {"section.trip_time_s", *conditions} <= {word.partition("=")[0] for word in words}
        (journey,) = Job.prepare(configs.compose(words), options).problem.journeys
        bounds[case] = bound(journey.course, journey.trip_time_s).energy_index
    assert len(bounds) == count
    assert bounds == pytest.approx(BOUNDS[name], rel=1e-4)


def test_the_restricted_suites_bounds_are_those_that_came_with_its_sections():
    sections = json.loads((HERE.parents[1] / "data/cases/restricted_sections.json").read_text())
    given = {name: section["bound_j_per_kg"] for name, section in sections.items()}
    assert BOUNDS["restricted_v1"] == pytest.approx(given, rel=1e-3)


@pytest.mark.parametrize(
    "words",
    [
        ["section.from_stop=Jiugong", "section=yizhuang", "task.disturbance.brake_gain=[0.9,1]", "seed=4"],
        ["train.length_m=${section.length_m}", "section.length_m=1300"],
    ],
)
def test_a_variation_is_what_hydra_would_compose(words):
    composer = Composer(Options())
    hydras = composer.compose(["algo=pid", *(for_hydra(word, sweeping=False) for word in words)])
    assert Variations(composer, ["algo=pid"]).compose(words) == hydras


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("case: {a: []}", "case is not a key of a suite. Did you mean cases?"),
        ("cases: {}", "has no cases"),
        ("cases: {a: section=yizhuang}", "case a is no list"),
        ("cases: {a: [section.from_stop=a,b]}", "case a: b is not of the form key=value"),
        ("cases: {a: [algo.smooth=false]}", "case a: algo.smooth=false cannot be set by a suite"),
        ("cases: {a: [], a: []}", "duplicate key a"),
        ("cases: {1.10: []}", "Put a name in quotes"),
        ("train: dkz32\ncases: {a: []}", "common: [train=NAME]"),
    ],
)
def test_a_malformed_suite_is_refused(tmp_path, text, told):
    (tmp_path / "suite").mkdir()
    (tmp_path / "suite/mine.yaml").write_text(text)
    with pytest.raises(InputError) as refusal:
        Suite.read(Options(tmp_path), "mine")
    assert told in str(refusal.value) and "mine.yaml" in str(refusal.value)
