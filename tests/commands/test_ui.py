import json
import shutil
import socket
import sys
from pathlib import Path
from urllib.parse import parse_qs

import pytest

from tests.browser import CHROMIUM, opened
from tests.short_runs import PARKING
from trainctl.commands.ui import landing
from trainctl.runs.console import number
from trainctl.runs.store import Store

pytestmark = pytest.mark.usefixtures("undrawn")
QUICK = ("eval", *PARKING)


@pytest.mark.slow
def test_the_links_lead_to_the_runs_table_a_run_and_a_sweeps_jobs(trainctl, own_store):
    assert "; to open it: trainctl ui 'a b'\n" in trainctl("eval", "algo=fuzzy", "task.runs=1", "output_dir=a b").out
    assert "; to open it: trainctl ui sweep\n" in trainctl(*QUICK, "-m", "seed=0,1", "output_dir=sweep").out
    run, *jobs = (trainctl.read(folder, "run.json")["mlflow_run_id"] for folder in ("a b", "sweep/0", "sweep/1"))

    assert landing(None) == landing("sweep")

    trainctl.run(*QUICK)
    page, _, query = landing(None)[1].partition("?")
    view = own_store.client.get_experiment("2").tags[
        f"mlflow.sharedViewState.{parse_qs(query)['viewStateShareKey'][0]}"
    ]
    assert page == "#/experiments/2/runs" and "metrics.`within_30cm_pct`" in json.loads(view)["selectedColumns"]
    assert landing("a b") == landing(run) == (own_store, f"#/experiments/1/runs/{run}?workflowType=machine_learning")
    parent = trainctl.read("sweep", "sweep.json")["mlflow_run_id"]
    assert f"/runs/{parent}/artifacts/jobs.md?" in landing("sweep")[1]
    assert all(job in Path(own_store.client.download_artifacts(parent, "jobs.md")).read_text() for job in jobs)
    own_store.client.update_run(parent, "RUNNING")
    page, _, query = landing("sweep")[1].partition("?")
    assert (page, parse_qs(query)["runs"]) == ("#/compare-runs", [f'["{jobs[0]}","{jobs[1]}"]'])


@pytest.mark.slow
def test_a_sweep_is_logged_later_to_a_server_and_read_back_from_it(trainctl, own_store, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    uri = f"http://127.0.0.1:{port}"
    monkeypatch.setenv("MLFLOW_TRACKING_URI", uri)
    monkeypatch.setenv("MLFLOW_HTTP_REQUEST_MAX_RETRIES", "0")
    result = trainctl(*QUICK, "-m", "seed=0,1", "output_dir=sweep")
    assert result.status == 0 and "To log it later" in result.err

    Path("browser").write_text(f"#!{sys.executable}\nimport sys; print('browser', sys.argv[1])")
    Path("browser").chmod(0o700)
    server = trainctl.spawn("ui", "--port", str(port), MLFLOW_TRACKING_URI="", BROWSER="./browser")
    try:
        assert f"Open {uri}/\n" in server.stdout
        assert server.stdout.readline() == f"browser {uri}/\n"
        assert trainctl("train", "resume=sweep").status == 0
        parent_id = trainctl.read("sweep", "sweep.json")["mlflow_run_id"]
        assert [run.info.status for run in Store(uri).children(parent_id)] == ["FINISHED"] * 2
        assert f"Open {uri}/#/experiments/1/runs/{parent_id}" in trainctl("ui", "sweep").out

        summary = Path("sweep/summary.csv").read_text()
        shutil.rmtree("sweep")
        assert trainctl("compare", parent_id, "output_dir=compared").status == 0
        assert Path("compared/summary.csv").read_text() == summary

        Store(uri).client.create_experiment("made in the UI")
        own_store.client.create_experiment("made by a server", "mlflow-artifacts:/9")
        monkeypatch.delenv("MLFLOW_TRACKING_URI")
        for name, store in (("made in the UI", own_store), ("made by a server", Store(uri))):
            trainctl.run(*QUICK, f"experiment_name={name}", into=name)
            files = store.client.list_artifacts(trainctl.read(name, "run.json")["mlflow_run_id"])
            assert "metrics.json" in {file.path for file in files}
    finally:
        server.terminate()
        server.communicate()
    socket.create_server(("127.0.0.1", port)).close()  # the server has let go of it


@pytest.mark.slow
@pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not installed")
def test_the_first_page_after_a_sweep_shows_each_job(trainctl, own_store, tmp_path):
    swept = "algo=pid,coasting", "section.trip_time_s=101,105,110,115"
    assert trainctl("eval", "-m", *swept, "output_dir=sweep").status == 0
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    server = trainctl.spawn("ui", "--port", str(port))
    try:
        link = next(line for line in server.stdout if line.startswith("Open ")).split()[1]
        with opened(link) as page:
            table = page.get_by_role("row")
            table.nth(8).wait_for()  # the last job's, below the header
            rows = [row.split() for row in table.all_inner_texts()]
            page.screenshot(path=tmp_path / "screen.png")
    finally:
        server.terminate()
        server.communicate()
    for job in range(8):
        metrics = trainctl.read(f"sweep/{job}", "metrics.json")
        figures = [number(metrics[name]) for name in ("energy_index", "comfort_index", "time_error_s")]
        expected = [str(job), ["pid", "coasting"][job // 4], ["101", "105", "110", "115"][job % 4], *figures]
        assert expected in [row[:6] for row in rows]
