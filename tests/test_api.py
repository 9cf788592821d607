import logging
import os
import random
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
import scipy.linalg  # noqa: F401  or a call loads its BLAS, which would look like a change of the thread pools
import torch
from hydra.core.singleton import Singleton
from jupyter_client.manager import start_new_kernel
from omegaconf.basecontainer import BaseContainer
from threadpoolctl import threadpool_info

import trainctl as package
from tests.short_runs import PARKING, UNTUNED, stop_at_checkpoint
from trainctl.config.hydra_state import own_hydra_state
from trainctl.errors import Concern
from trainctl.runs.storage import write_table
from trainctl.runs.store import ENVIRONMENT
from trainctl.tasks.parking.task import Parking

pytestmark = [pytest.mark.filterwarnings("ignore::trainctl.ResultWarning"), pytest.mark.usefixtures("undrawn")]
LEARN = ("algo=ston", "algo.episodes=20", "algo.hidden_units=[16]")
HOST = """
import logging, os
from dataclasses import dataclass

import gymnasium, hydra
from hydra.core.config_store import ConfigStore
from hydra.core.hydra_config import HydraConfig
from omegaconf import OmegaConf

import trainctl

@dataclass
class Schema:
    Rate: float = 0.5

ConfigStore.instance().store("config", Schema)  # under the name of trainctl's own primary config
OmegaConf.register_new_resolver("default_option", lambda _: "the host's")

@hydra.main("host", "main", version_base="1.2")
def main(config):
    before = HydraConfig.get().job.name, os.getcwd(), dict(os.environ), ConfigStore.instance().list("")
    gymnasium.make("trainctl/Parking-v0").reset()
    single = trainctl.evaluate(*PARKING, "output_dir=${hydra:job.name}_run")
    sweep = trainctl.evaluate(*PARKING, "-m", "seed=0")
    assert single.folder.name == "trainctl_run" and sweep.jobs[0].metrics == single.metrics
    assert before == (HydraConfig.get().job.name, os.getcwd(), dict(os.environ), ConfigStore.instance().list(""))
    assert hydra.compose("main") == {"Rate": 2, "Choice": "the host's"} and config.Job == "app"
    assert str(hydra.version.getbase()) == "1.2"
    logging.info("still logging")

main()
"""


def surroundings():
    return {
        "signals": [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)],
        "threads": (torch.get_num_threads(), [pool["num_threads"] for pool in threadpool_info()]),
        "denormals": sys.float_info.min / 2,
        "random": (random.getstate(), np.random.get_state()[1].tolist(), torch.get_rng_state().tolist()),
        "hydra": (id(Singleton._instances), id(BaseContainer._resolvers), "default_option" in BaseContainer._resolvers),
        "process": (dict(os.environ), Path.cwd(), list(sys.path), logging.getLogger("urllib3").level),
    }


@pytest.mark.slow
def test_calls_give_the_commands_metrics_from_any_thread_and_leave_the_process_as_it_was(trainctl, monkeypatch):
    process = trainctl.spawn("train", *LEARN, "seed=3", "output_dir=command")
    assert process.communicate() and process.returncode == 0
    for name in ENVIRONMENT.keys() - {"MLFLOW_DISABLE_TELEMETRY"}:
        monkeypatch.delenv(name)
    Path("conf").mkdir()
    threads = torch.get_num_threads()
    torch.set_num_threads(2)
    torch.set_flush_denormal(False)
    before = surroundings()
    first = package.train(*LEARN, "seed=3", "hydra.job.chdir=true", config_dir="conf")
    with ThreadPoolExecutor(2) as pool:
        other, again = pool.map(lambda seed: package.train(*LEARN, f"seed={seed}"), (4, 3))
    after = surroundings()
    torch.set_num_threads(threads)
    assert after == before
    assert first.metrics == again.metrics == trainctl.read("command", "metrics.json")
    assert first.table("history").equals(package.load("command").table("history.csv"))
    assert not first.table("history").equals(other.table("history"))


@pytest.mark.slow
def test_a_call_works_inside_a_users_hydra_program_and_leaves_it_whole(trainctl, own_store):
    Path("host").mkdir()
    Path("host/main.yaml").write_text("Rate: 2\nChoice: ${default_option:x}\n")
    Path("app.py").write_text(f"PARKING = {PARKING}\n{HOST}")
    words = ["+Job=${hydra:job.name}", "hydra.run.dir=out", "+hydra.job_logging.handlers.file.mode=w"]
    environment = {name: value for name, value in os.environ.items() if name not in ENVIRONMENT}
    result = subprocess.run([sys.executable, "app.py", *words], capture_output=True, text=True, env=environment)
    assert result.returncode == 0, result.stderr
    assert Path("out/app.log").read_text().endswith("still logging\n")


def test_other_threads_keep_the_hosts_hydra_meanwhile():
    seen = []
    with own_hydra_state():
        BaseContainer._resolvers["mine"] = None
        (thread := threading.Thread(target=lambda: seen.append("mine" in BaseContainer._resolvers))).start()
        thread.join()
    assert seen == [False]


@pytest.mark.slow
def test_a_call_works_in_a_jupyter_kernel(trainctl, monkeypatch, tmp_path):
    expected = trainctl.run("eval", *PARKING)
    for name in ("IPYTHONDIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(name, str(tmp_path / "jupyter"))
    manager, client = start_new_kernel()
    try:
        code = (
            f"import trainctl; run = trainctl.train(*{PARKING}); assert run.metrics == {expected}; run.table('stops')"
        )
        outputs = []
        reply = client.execute_interactive(code, timeout=300, output_hook=lambda message: outputs.append(message))
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    assert reply["content"]["status"] == "ok", reply["content"]
    assert "mean_abs_error_cm" in str(outputs) and "entry_speed_mps" in str(outputs)


def test_ctrl_c_saves_the_run_and_reaches_the_caller(trainctl, monkeypatch, request):
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background jobs ignore it
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, inherited))
    stop_at_checkpoint(monkeypatch, 2, signal.SIGINT)
    with pytest.raises(KeyboardInterrupt):
        package.train("algo=sosa", *UNTUNED, "algo.trials=4", "task.stops=20", "output_dir=run")
    with pytest.raises(package.InputError, match="is killed"):
        package.load("run").metrics  # noqa: B018
    assert "mean_abs_error_cm" in package.train("resume=run").metrics


def test_bad_input_raises_and_a_poor_run_warns(trainctl, monkeypatch):
    for words, message in [(["algo=stom"], "Did you mean ston"), ([3], "string"), (["--cfg", "job"], "no run")]:
        with pytest.raises(package.InputError, match=message):
            package.train(*words)
    monkeypatch.setattr(Parking, "concerns", lambda *_: [Concern("off_mark", "far off")])
    with pytest.warns(package.ResultWarning, match="far off"):
        run = package.evaluate(*PARKING)
    assert run.concerns == [("off_mark", "far off")]
    with pytest.raises(package.InputError, match="Did you mean stops"):
        run.table("stop")
    write_table(run.folder / "names.csv", {"station": ["=1+1", "NA", "荣京"]})
    assert run.table("names")["station"].tolist() == ["=1+1", "NA", "荣京"]


@pytest.mark.slow
def test_the_manuals_examples_run(trainctl):
    page = (Path(__file__).parents[1] / "docs/python.md").read_text(encoding="utf-8")
    names = {}
    for block in page.split("```python\n")[1:]:
        exec(block.partition("```")[0], names)
    assert names["later"].metrics["trip_time_s"] - names["later"].metrics["time_error_s"] == pytest.approx(105)
    assert abs(names["later"].metrics["time_error_s"]) <= 1
    assert len(names["summary"]) == 2
