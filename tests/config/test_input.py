import subprocess
import sys
from pathlib import Path

import pytest

from scripts.common import job
from trainctl.config.options import Options

SECTION = "# Mine\nname: {name}\nlength_m: 900\ntrip_time_s: 90\nspeed_limits_kmh: [[0, 60]]\n"


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("trian", "Did you mean train?"),
        ("train algo=stom", "Did you mean ston or stod?"),
        ("train section.lenght_m=3", "Did you mean section.length_m?"),
        ("train +section.colour=red", "section.colour is not a known key"),
        ("train sede=1", "Did you mean seed?"),
        ("train --fast", "--fast is not a known flag"),
        ("train seed=0,1", "Add -m"),
        ("train seed=[1", "cannot be read"),
        ("train seed=-1", "seed=-1 is out of range"),
        ("train section.length_m=-5", "section.length_m: a length of -5 m"),
        ("train section.speed_limits_kmh=[[0,60],[500,80],[200,70]]", "Sort the pairs"),
        ("train reward.energy=nan", "reward.energy=nan is not a finite number"),
        ("train section.trip_time_s=80", "minimum of 87.9 s"),
        ("train section.trip_time_s=900", "10 times the minimum"),
        ("train algo.episodes=1.5", "not a whole number"),
        ("train device=abacus", "Use device=cpu"),
        ("train section=file", "section.path has no value"),
        ("train section=file section.path=nowhere.csv", "nowhere.csv: No such file"),
        ("train task=parking algo=ston", "fixed_strategy, fqla, predictive, qla, sosa"),
        ("train task=cruise experiment=parking_loaded", "is for task=parking"),
        ("train task.retime_by_s=3", "task.retime_at_s"),
        ("eval algo=ston", "has to learn first"),
        ("eval run=nowhere", "is not a run"),
        ("train -m algo=pid,stom", "Did you mean ston or stod?"),
        ("train hydra/launcher=joblib", "Add -m"),
        ("train -m seed=glob(*)", "seed is no group"),
        ("train -m algo=glob(zz*)", "has no values"),
        ("train -m seed=interval(0,3)", "needs hydra/sweeper=optuna"),
        ("train -m seed=0,1 output_dir=s${seed}", "none for the sweep"),
        ("train -m seed=0,1 hydra.job.name=a,b", "cannot be swept"),
        ("train -m algo=pid section.trip_time_s=1,2 sede=1", "Did you mean seed?"),
        ("train output_dir=a${sed}", "'sed' not found"),
        ("train --cfg jbo", "Did you mean job?"),
        ("train --cfg job --package nothing", "--package nothing is not set"),
        ("train +hydra.callbacks.a._target_=no.Such", "no.Such"),
        ("ui nowhere", "is not a run"),
        ("train -m hydra/sweeper=optuna seed=0,1", "optuna"),
        ("train algo=fqla task.entry_speeds_mps=[9,16]", "cannot stop the train within 100 m"),
        ("train algo=fqla task.balises_m=[100,36,64,0]", "64 follows 36"),
        ("train algo=fqla task.balises_m=[3000,64,0]", "beyond the section"),
        ("train task=curves section.bands_kmh=[[50,30],[60,80],[40,60]]", "band 1, [50, 30], is reversed"),
        ("train task=curves section.segments_m=[[0,600],[700,1400],[1400,2000]]", "a gap from 600 m"),
        ("train task=curves section.segments_m=[[0,20],[20,1400],[1400,2000]]", "no curve fits segment 1"),
        ("train task=curves section.trip_time_s=100", "131.14 to 199.46 s"),
        ("train task=curves algo.speed_levels=40 algo.rate_levels=40", "163,840,000,000 curves"),
        (
            "train task=curves section=medium_3 algo.speed_levels=2 algo.rate_levels=1 section.trip_time_s=384",
            "no curve is within 10 s",
        ),
        ("eval task=tracking algo=pid task.plant=train task.reference=optmal", "is no file"),
    ],
)
def test_bad_input_gets_one_message_and_leaves_nothing(trainctl, command, message):
    result = trainctl(*command.split())
    assert (result.status, result.err.count("\n")) == (2, 1)
    assert message in result.err
    assert not list(Path().glob("outputs/*"))


@pytest.mark.slow
def test_every_option_composes():
    options = Options()
    for group in ("task", "algo", "section", "train", "experiment"):
        for option in options.paths[group].keys() - {"file", "recorded", "onnx", "python"}:
            config = job(f"{group}={option}").config
            assert group == "experiment" or config[group]["name"] in (option, f"{option}_guided")
            assert options.summary(group, option)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("algo=pid", ("cruise", "pid", "rongjing_wanyuan", "dkz32")),
        ("algo=qla", ("parking", "qla", "jiugong_xiaohongmen", "dkz32")),
        ("task=curves", ("curves", "grid", "short_3", "metro_60t")),
        ("experiment=tracking_paper", ("tracking", "cnn_dqn", "rongjing_wanyuan", "dkz32")),
    ],
)
def test_one_choice_selects_the_rest(given, expected):
    config = job(given).config
    assert tuple(config[group]["name"] for group in ("task", "algo", "section", "train")) == expected


def test_an_experiment_sets_keys_by_algorithm_but_the_command_line_wins():
    assert job("experiment=cruise_paper").algo.activation == "tanh"
    assert job("experiment=cruise_paper", "algo.activation=relu").algo.activation == "relu"
    assert job("experiment=cruise_paper", "algo=stod").algo.critic_learning_rate == 5e-5


def test_help_and_list_stay_light():
    code = "import sys; from trainctl.cli import run; run(['--help']); run(['list']); "
    code += "print({'torch', 'mlflow'} & set(sys.modules))"
    out = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "algo=ston" in out and "section=short_3" in out
    assert out.endswith("set()\n")


@pytest.mark.parametrize(
    ("encoding", "name"), [("utf-8-sig", "荣京"), ("utf-16", "荣京"), ("gbk", "荣京东街"), ("cp1252", "Genève")]
)
def test_a_users_yaml_reads_however_it_was_saved(trainctl, encoding, name):
    Path("我的 conf/section").mkdir(parents=True)
    text = SECTION.format(name=name).replace("length_m", "Length_M").replace("\n", "\r\n")
    Path("我的 conf/section/mine.yaml").write_bytes(text.encode(encoding))
    result = trainctl("eval", "section=mine", "--config-dir", "我的 conf", "--cfg", "job")
    assert f"name: {name}" in result.out and "length_m: 900" in result.out


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("length_m: [900\nname: x", "line 2: not valid YAML"),
        ("length_m: 0600", "line 1: 0600 is ambiguous"),
        ("a: 1\na: 2", "duplicate key"),
    ],
)
def test_bad_yaml_is_named_with_its_line(trainctl, text, message):
    Path("conf/section").mkdir(parents=True)
    Path("conf/section/mine.yaml").write_text(text)
    result = trainctl("eval", "algo=pid", "section=mine", "--config-dir=conf")
    assert result.status == 2
    assert "mine.yaml" in result.err and message in result.err


def test_a_file_hidden_by_a_built_in_option_is_reported(trainctl):
    Path("conf/section").mkdir(parents=True)
    Path("conf/section/short_3.yaml").write_text(SECTION.format(name="x"))
    assert "short_3.yaml is ignored" in trainctl("list", "--config-dir", "conf").err


def test_a_built_in_section_with_another_track_is_called_modified():
    assert job("algo=pid", "section.trip_time_s=105").problem.setup.section.name == "rongjing_wanyuan"
    assert job("algo=pid", "section.gradients_permille=[]").problem.setup.section.name == "rongjing_wanyuan (modified)"


def test_a_closed_pipe_ends_quietly_where_python_has_no_sigpipe(trainctl, monkeypatch):
    def closed(_):
        raise BrokenPipeError

    monkeypatch.delattr("signal.SIGPIPE")
    monkeypatch.setattr("trainctl.commands.listing.list_options", closed)
    assert trainctl("list").status == 141


def test_a_folder_without_its_key_is_taken_for_a_run(trainctl):
    assert "run=. to evaluate it" in trainctl("eval", ".").err
