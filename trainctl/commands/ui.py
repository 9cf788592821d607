"""`trainctl ui`: MLflow's web UI on the store of the working folder, opened on the right page."""

import argparse
import contextlib
import json
import os
import socket
import subprocess
import sys
import time
import webbrowser
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote

from trainctl.errors import InputError, RunError
from trainctl.runs import lookup
from trainctl.runs.artifacts import served_folder
from trainctl.runs.console import say
from trainctl.runs.descriptions import JOBS_PAGE
from trainctl.runs.folder import resume_command
from trainctl.runs.glossary import HEADLINE
from trainctl.runs.mirror import CONCERNS_TAG
from trainctl.runs.relocation import ARTIFACTS, FOLDER_TAG
from trainctl.runs.signals import Interrupted, handling_signals
from trainctl.runs.store import PARENT_TAG, Store, StoreError, reaching, set_environment
from trainctl.runs.sweep_folder import JOBS_TAG

if TYPE_CHECKING:
    from mlflow.entities import Run

LOOPBACK = "127.0.0.1"
DEFAULT_PORT = 5000
VIEW = "trainctl"
MODE = "workflowType=machine_learning"  # or the UI opens on traces


def _runs_table(store: Store, runs: list["Run"]) -> str:
    """Of these runs' experiment, with their tasks' main metrics as columns."""
    from mlflow.exceptions import MlflowException

    experiment = runs[0].info.experiment_id
    metrics = dict.fromkeys(name for run in runs for name in HEADLINE.get(run.data.params.get("task.name", ""), ()))
    view = {"selectedColumns": [*(f"metrics.`{name}`" for name in metrics), f"tags.`{CONCERNS_TAG}`"]}
    # The table takes its columns only from a stored view. A user who may not write still gets the table.
    with contextlib.suppress(MlflowException):
        store.client.set_experiment_tag(experiment, f"mlflow.sharedViewState.{VIEW}", json.dumps(view))
    return f"#/experiments/{experiment}/runs?{MODE}&viewStateShareKey={VIEW}"


def _run_page(store: Store, run: "Run") -> str:
    """A sweep has its table of jobs once it has ended. Until then, MLflow's comparison of them serves."""
    if run.info.status != "RUNNING" and JOBS_TAG in run.data.tags:
        return f"#/experiments/{run.info.experiment_id}/runs/{run.info.run_id}/artifacts/{JOBS_PAGE}?{MODE}"
    runs = [job.info for job in store.children(run.info.run_id) or [run]]
    if len(runs) == 1:
        return f"#/experiments/{runs[0].experiment_id}/runs/{runs[0].run_id}?{MODE}"
    lists = [job.run_id for job in runs], sorted({job.experiment_id for job in runs})
    jobs, experiments = (quote(json.dumps(ids, separators=(",", ":")), safe=",") for ids in lists)
    return f"#/compare-runs?runs={jobs}&experiments={experiments}&{MODE}"


def _newest_page(store: Store) -> str:
    """The newest run's sweep, which the table would fold into one empty row; or else the table of its experiment."""
    newest = store.newest(f"tags.`{FOLDER_TAG}` LIKE '%'", 50)
    if not newest:
        return ""
    if sweep := store.run(newest[0].data.tags.get(PARENT_TAG)):
        return _run_page(store, sweep)
    return _runs_table(store, [run for run in newest if run.info.experiment_id == newest[0].info.experiment_id])


def landing(reference: str | None) -> tuple[Store, str]:
    """The store to serve, and the address of the page within its UI."""
    store, run_id, remedy = Store.of(Path.cwd()), reference, "Check the id and MLFLOW_TRACKING_URI."
    if reference is not None and not lookup.is_run_id(reference):
        record = lookup.record_of(folder := lookup.find(reference))
        store, run_id = Store.holding(record, Path.cwd()), record.get("mlflow_run_id")
        remedy = f"Log it first: {resume_command(folder)}"
    if reference is None and not store.exists:
        raise InputError(f"there is no store at {store.path} yet. Run trainctl train here first.")
    try:
        with reaching(store):
            run = store.run(run_id) if store.exists else None
            page = _run_page(store, run) if run else _newest_page(store) if reference is None else None
    except StoreError as error:
        raise RunError(f"{error}. Check MLFLOW_TRACKING_URI.") from None
    if page is None:
        raise InputError(f"{store} has no run {reference}. {remedy}")
    return store, page


def _open(link: str) -> None:
    """Without a desktop, Python would start a text browser in this terminal."""
    say(f"Open {link}")
    if sys.platform in ("win32", "darwin") or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))):
        webbrowser.open(link)


def _is_free(port: int) -> bool:
    with socket.socket() as probe:
        if sys.platform != "win32":  # where it would allow two servers on one port
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((LOOPBACK, port))
        except OSError:
            return False
    return True


def _free_port(wanted: int | None) -> int:
    if wanted is not None and not 0 < wanted < 65536:
        raise InputError(f"--port {wanted} is out of range. Use 1 to 65535.")
    free = next(filter(_is_free, [wanted] if wanted else range(DEFAULT_PORT, DEFAULT_PORT + 100)), None)
    if free is None:
        raise InputError(f"port {wanted or DEFAULT_PORT} is in use. Name another: trainctl ui --port PORT")
    return free


def _answers(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((LOOPBACK, port)) == 0


def _serve(store: Store, port: int, page: str) -> None:
    def stop(number: int, _frame: object) -> None:
        raise Interrupted(number)

    set_environment()
    os.environ.setdefault("MLFLOW_SERVER_ENABLE_JOB_EXECUTION", "false")  # workers for features that runs never use
    os.environ.setdefault("PYTHONWARNINGS", "ignore")  # the server's, about its own libraries
    options = [
        "--backend-store-uri",
        store.uri,
        "--registry-store-uri",
        store.uri,
        "--host",
        LOOPBACK,
        "--port",
        str(port),
        "--workers",
        "1",
    ]
    if store.path:  # or an experiment made in the UI gets a location that only this server can resolve
        options += ["--default-artifact-root", (store.path.parent / ARTIFACTS).as_uri()]
        options += ["--artifacts-destination", str(served_folder(store.path))]
    say(f"Starting MLflow's UI for {store}. Ctrl-C stops it.")
    command = [sys.executable, "-m", "mlflow", "server", *options, "--uvicorn-opts", "--log-level warning"]
    with handling_signals(stop), subprocess.Popen(command) as server:
        try:
            while server.poll() is None and not _answers(port):
                time.sleep(0.1)
            if server.poll() is None:
                _open(f"http://{LOOPBACK}:{port}/{page}")
            if server.wait():
                raise RunError("MLflow's server ended, for the reason above.")
        finally:
            server.terminate()


def ui(words: list[str]) -> None:
    parser = argparse.ArgumentParser("trainctl ui")
    parser.add_argument("run", nargs="?", metavar="RUN")
    parser.add_argument("--port", type=int)
    arguments = parser.parse_args(words)
    store, page = landing(arguments.run and arguments.run.removeprefix("run="))
    if store.uri.startswith(("http://", "https://")):
        _open(f"{str(store).rstrip('/')}/{page}")
    else:
        _serve(store, _free_port(arguments.port), page)
