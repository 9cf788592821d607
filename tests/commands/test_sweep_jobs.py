"""Which jobs a sweep runs: of ranges, of grids in files, of stored runs, and of a search that was stopped."""

import signal
from pathlib import Path

import pytest

import trainctl as api
from tests.short_runs import UNTUNED, stop_at_checkpoint
from trainctl.config.overrides import for_hydra, parse

pytestmark = pytest.mark.usefixtures("undrawn")
GRIDS = Path(__file__).parents[1] / "data/cases/reported/grids"


@pytest.mark.parametrize(
    ("sweep", "values"),
    [
        ("sort(range(10,21,4),reverse=true)", [18, 14, 10]),
        ("sort(sweep=range(21, 10, -4))", [13, 17, 21]),
        ("tag(a,sort(range(0,1.1,0.5),reverse=true))", [1, 0.5, 0]),
    ],
)
def test_a_sorted_range_keeps_its_values(sweep, values):
    assert list(parse(for_hydra(f"seed={sweep}", sweeping=True)).sweep_iterator()) == values


@pytest.mark.parametrize(
    ("words", "told"),
    [
        ("eval -m seed=range(0,100000000)", "makes 100,000,000 jobs, and the limit is 100,000"),
        ("eval -m seed=shuffle(range(0,100000000))", "makes 100,000,000 jobs"),
        ("eval -m seed=sort(range(0,100000000))", "makes 100,000,000 jobs"),
        ("eval -m seed=range(1000) reward.late=range(0,1,0.001)", "makes 1,000,000 jobs"),
        ("eval -m seed=range(0,5,0)", "a step of 0"),
        ("eval -m hydra/sweeper=optuna metric=safe hydra.sweeper.n_trials=200000", "makes 200,000 jobs"),
        ("benchmark seed=range(0,100000000)", "makes 100,000,000 jobs"),
        ("benchmark seed=range(50000)", "makes 400,000 jobs"),
        ("eval algo=grid section.trip_time_s=1e12", "at most 86,400"),
        (
            "eval algo=pid section.length_m=2e5 section.speed_limits_kmh=[[0,5]] section.trip_time_s=null",
            "the limit is 86,400 s",
        ),
    ],
)
def test_what_is_far_too_much_is_refused_at_once(trainctl, words, told):
    assert told in trainctl(*words.split()).err
    assert not Path("outputs").exists()


@pytest.mark.slow
def test_files_with_different_grids_are_refused_with_the_cause(trainctl):
    words = ("eval", "-m", "--config-dir", GRIDS, "algo=pid", "section.trip_time_s=null", "experiment=grid_a,grid_b")
    assert "grid_a and grid_b differ in hydra.sweeper.params.section.slack_pct" in trainctl(*words).err
    assert trainctl(*words, "section.slack_pct=12", "output_dir=sweep").status == 0
    assert [job.config["section"]["slack_pct"] for job in api.load("sweep").jobs] == [12, 12]


@pytest.mark.slow
def test_stored_runs_of_different_settings_share_a_sweep(trainctl):
    trainctl.run("eval", "algo=pid", into="A")
    trainctl.run("eval", "algo=constant", "algo.command_mps2=0.4", "train=metro_60t", into="B")
    assert "add -m" in trainctl("eval", "run=A,B").err
    assert trainctl("eval", "-m", "run=A,B", "section.trip_time_s=150,170", "output_dir=sweep").status == 0
    jobs = api.load("sweep").jobs
    assert [trainctl.read(job.folder, "run.json")["name"] for job in jobs] == [
        f"run={run} section.trip_time_s={time_s}" for run in "AB" for time_s in (150, 170)
    ]
    assert jobs[3].metrics == trainctl.run("eval", "run=B", "section.trip_time_s=170")
    assert {"summary.tex", "overlay.pdf", "trade_off.pdf"} <= {path.name for path in Path("sweep").iterdir()}

    Path("sweep/3").rename("lost")
    assert trainctl("train", "resume=sweep").status == 0
    assert api.load("sweep/3").metrics == api.load("lost").metrics


@pytest.mark.slow
def test_runs_on_a_file_that_was_edited_are_no_seeds_of_one_setting(trainctl):
    for seed, kmh in enumerate((80, 50)):
        Path("line.csv").write_text(f"position_m,speed_limit_kmh\n0,{kmh}\n800,\n")
        trainctl.run("eval", "algo=pid", "section=file", "section.path=line.csv", f"seed={seed}", into=f"run_{seed}")
    assert "section.path=line.csv (version 2)" in trainctl("compare", "run_0", "run_1").out


@pytest.mark.slow
def test_policies_that_learned_in_other_conditions_are_no_seeds_of_one_setting(trainctl):
    for seed, time_s in enumerate((105, 110)):
        trainctl.run("train", "algo.episodes=0", f"seed={seed}", f"section.trip_time_s={time_s}", into=f"at_{time_s}")
    trainctl("eval", "-m", "run=at_105,at_110", "section.trip_time_s=110", "output_dir=sweep")
    assert api.load("sweep").table("summary")["group"].tolist() == [
        f"learned.section.trip_time_s={time_s}" for time_s in (105, 110)
    ]


def trials_in(database):
    optuna = pytest.importorskip("optuna")
    (summary,) = optuna.get_all_study_summaries(storage := f"sqlite:///{Path(database).absolute()}")
    return optuna.load_study(summary.study_name, storage).trials


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:The ``declarative_base")
@pytest.mark.parametrize(
    ("sampler", "values"),
    [("hydra.sweeper.sampler.seed=7", "interval(0,0.2)"), ("hydra/sweeper/sampler=grid", "0,0.1,0.2,0.3")],
)
def test_a_stopped_search_stores_only_what_ran_and_goes_on_with_new_trials(trainctl, monkeypatch, sampler, values):
    def results():
        return sorted(trial.value for trial in trials_in("sweep/study.db") if trial.state.name == "COMPLETE")

    search = ("hydra/sweeper=optuna", "hydra.sweeper.n_trials=4", "hydra.sweeper.n_jobs=3", "metric=mean_abs_error_cm")
    words = ("algo=sosa", *UNTUNED, "algo.trials=4", "task.stops=20", sampler, f"task.disturbance.noise_mps2={values}")
    stop_at_checkpoint(monkeypatch, 6, signal.SIGTERM)
    assert trainctl("train", "-m", *search, *words, "output_dir=sweep").status == 128 + signal.SIGTERM
    assert results() == [api.load("sweep/0").metrics["mean_abs_error_cm"]]

    assert trainctl("train", "resume=sweep").status == 0
    jobs = api.load("sweep").jobs
    assert len({job.config["task"]["disturbance"]["noise_mps2"] for job in jobs}) == 4
    assert results() == sorted(job.metrics["mean_abs_error_cm"] for job in jobs)
    assert all(trial.state.is_finished() for trial in trials_in("sweep/study.db"))


GRID_SEARCH = ("eval", "-m", "hydra/sweeper=optuna", "hydra/sweeper/sampler=grid", "metric=energy_index", "algo=pid")


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:The ``declarative_base")
def test_a_grid_search_runs_each_point_once_in_the_storage_that_a_mapping_names(trainctl):
    storage = "++hydra.sweeper.storage={_target_: optuna.storages.RDBStorage, url: 'sqlite:///mine.db'}"
    words = "hydra.sweeper.n_jobs=1", "section.trip_time_s=10,105,110"  # the first is refused
    assert trainctl(*GRID_SEARCH, storage, *words, "output_dir=sweep").status == 1
    trainctl("train", "resume=sweep")
    assert len(api.load("sweep").jobs) == 2
    assert len(trials_in("mine.db")) == 3


def test_a_search_in_two_directions_is_refused(trainctl):
    result = trainctl(*GRID_SEARCH, "hydra.sweeper.direction=[minimize,maximize]", "section.trip_time_s=105,110")
    assert result.status == 2
    assert "only metric=energy_index is optimised" in result.err
