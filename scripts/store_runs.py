"""Store small runs with a released trainctl, for tests/promises.

`python scripts/store_runs.py CHECKOUT FOLDER [NAME ...]`; without names, all of them.
Only the command line of that checkout is used. `{ROOT}` stands for the working folder in what is kept.
"""

import os
import re
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from pathlib import Path

LINE = "position_m,speed_limit_kmh,gradient_permille\n0,80,2\n120,,-3\n260,,\n"
SECTION = "section=file section.path=line.csv"
RESTRICTED = "section.speed_limits_kmh=[[0,70],[500,30],[700,70]] section.trip_time_s=null"
SMALL = f"{SECTION} algo.hidden_units=[8] algo.replay_size=200 algo.batch_size=32 algo.environments=2"
CNN = "algo=cnn_dqn algo.filters=[2,2,2] algo.dense_units=4 algo.replay_size=64 algo.environments=2 task.runs=1"
GENERALIST = f"algo=generalist {SECTION} algo.hidden_units=[8] algo.labelled_share=0.02"
UNGUIDED = f"{SECTION} algo.hidden_units=[8] algo.environments=32"
FINISHED = {
    **{algo: f"algo={algo} {SMALL} algo.episodes=30" for algo in ("ston", "stod", "itor")},
    "ston_restricted": f"algo=ston {RESTRICTED}",
    "generalist": f"{GENERALIST} algo.episodes=32",
    "ppo": f"algo=ppo {SECTION} algo.hidden_units=[8] algo.episodes=30",
    "optimal": f"algo=optimal {SECTION}",
    "fqla": "algo=fqla algo.trials=10 task.stops=20",
    "grid": "task=curves section=rongjing_wanyuan algo.energy=physical algo.speed_levels=5 algo.rate_levels=2",
    "cnn_fitted": f"{CNN} algo.episodes=30",
    "cnn_train": f"{CNN} algo.episodes=30 task.plant=train {SECTION}",
}
# Since format 3. A command that begins with its verb is taken as it stands.
FINISHED |= {
    **{f"unguided_{algo}": f"algo={algo} {UNGUIDED} algo.decisions=40000" for algo in ("ston", "stod", "itor")},
    "unguided_ppo": f"algo=ppo {UNGUIDED} algo.episodes=600",
    "paper": f"experiment=cruise_paper {SECTION} algo.hidden_units=[8] algo.episodes=5 algo.replay_size=300",
    "mpc_retimed": "algo=mpc task.retime_at_s=15 task.retime_by_s=8 task.disturbance.traction_gain=[0.9,1.1]",
    "service": "task=service algo=given section.to_stop=3",
    "benchmark": "benchmark algo=pid,hold_and_coast",
    "export_ston": "export run=ston_restricted",
    "export_itor": "export run=unguided_itor",
    "onnx_ston": f"eval algo=onnx algo.path=ston_restricted/policy.onnx {RESTRICTED}",
    "onnx_itor": f"eval algo=onnx algo.path=unguided_itor/policy.onnx {SECTION}",
}
# Since format 4. These set keys that only the on-policy learners have.
FINISHED |= {
    "trace_decay": f"algo=ston {UNGUIDED} algo.decisions=20000 algo.trace_decay=0.8",
    "group_size": f"algo=stod {UNGUIDED} algo.decisions=20000 algo.group_size=4",
    "sac": f"algo=sac {SMALL} algo.episodes=8",
}
# The words, and the checkpoint at which SIGTERM comes.
STOPPED = {
    "stopped_ston": (FINISHED["ston"], 60),
    "stopped_stod": (FINISHED["stod"], 60),
    "stopped_itor": (FINISHED["itor"], 60),
    "stopped_generalist": (f"{GENERALIST} algo.episodes=2", 1),
    "stopped_fqla": (FINISHED["fqla"], 4),
    "stopped_cnn_train": (FINISHED["cnn_train"], 40),
    "stopped_sweep": ("-m algo=sosa algo.trials=6 task.stops=20 seed=0,1,2", 9),
    "stopped_ston_sweep": (f"-m algo=ston {SECTION} algo.hidden_units=[4] algo.episodes=16 seed=0,1", 3),
    **{f"stopped_unguided_{algo}": (FINISHED[f"unguided_{algo}"], 40) for algo in ("ston", "itor", "ppo")},
    "stopped_paper": (FINISHED["paper"], 60),
    "stopped_cnn_fitted": (FINISHED["cnn_fitted"], 40),
    "stopped_ston_sac_sweep": (f"-m algo=ston,sac {SECTION} algo.hidden_units=[4] algo.episodes=160 seed=0,1", 2),
}
SWEEP = "-m algo=fixed_strategy task.stops=20 algo.strategy=fixed,newton"
STOPPING = """
import os, signal
from trainctl import cli
from trainctl.runs.reporter import RunReporter
left, checkpoint = [0], RunReporter.checkpoint
def counted(self, state):
    left[0] -= 1
    if left[0] == 0:
        os.kill(os.getpid(), signal.SIGTERM)
    checkpoint(self, state)
RunReporter.checkpoint = counted
"""
RUNNING = """
for stop, words in COMMANDS:
    left[0] = stop
    assert cli.run(words) in ((130, 143) if stop > 0 else (0,)), words
"""


def _command(name: str, words: list[str]) -> list[str]:
    verb = ["train"] * (words[0] not in ("benchmark", "eval", "export"))
    return [*verb, *words, *[f"output_dir={name}"] * (words[0] != "export")]


def run_all(checkout: Path, work: Path, names: list[str]) -> None:
    cases = {name: (words, -1) for name, words in (FINISHED | {"sweep": SWEEP}).items()} | STOPPED
    cases = {name: cases[name] for name in names or cases}
    commands = [(stop, _command(name, words.split())) for name, (words, stop) in cases.items()]
    (work / "line.csv").write_text(LINE)
    code = f"{STOPPING}\nCOMMANDS = {commands!r}\n{RUNNING}"
    environment = os.environ | {"PYTHONPATH": str(checkout), "OMP_NUM_THREADS": "1"}
    subprocess.run([sys.executable, "-c", code], cwd=work, env=environment, check=True)


def keep(checkout: Path, work: Path, folder: Path) -> None:
    """The store becomes SQL text, and its artifacts a list, since they are copies of the runs' own files."""
    store, artifacts = work / "outputs/mlflow.db", work / "outputs/mlartifacts"
    dump = "\n".join(sqlite3.connect(store).iterdump())
    (work / "mlflow.sql").write_text(re.sub(r"\s*\n\t", " ", dump) + "\n")
    names = sorted(path.relative_to(artifacts).as_posix() for path in artifacts.rglob("*") if path.is_file())
    (work / "artifacts.txt").write_text("".join(f"{name}\n" for name in names if not name.endswith(".png")))
    shutil.rmtree(work / "outputs")
    (work / "line.csv").unlink()
    shutil.copytree(work, folder, ignore=shutil.ignore_patterns("*.png", ".lock"))
    for path in folder.rglob("*"):
        if path.suffix in (".json", ".yaml", ".sql", ".csv"):
            text = path.read_text(encoding="utf-8")
            for place, mark in ((work, "{ROOT}"), (checkout, "{CHECKOUT}")):
                text = text.replace(str(place), mark)
            path.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        run_all(Path(sys.argv[1]).absolute(), Path(scratch), sys.argv[3:])
        keep(Path(sys.argv[1]).absolute(), Path(scratch), Path(sys.argv[2]))
