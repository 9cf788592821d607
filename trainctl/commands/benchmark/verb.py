"""`trainctl benchmark`."""

import shlex
from dataclasses import replace
from pathlib import Path

from trainctl.commands import train
from trainctl.commands.benchmark.folder import BenchmarkFolder
from trainctl.commands.benchmark.launch import finish
from trainctl.commands.benchmark.trials import plan_trials
from trainctl.commands.benchmark.words import Words
from trainctl.commands.launching import record_for
from trainctl.commands.request import Request, options_of
from trainctl.config.arguments import Arguments
from trainctl.config.composition import Composer
from trainctl.config.suite import Suite
from trainctl.config.sweep_plan import SweepPlan
from trainctl.runs import lookup
from trainctl.runs.folder import OUTPUTS, claim_folder, locked
from trainctl.runs.provenance import versions
from trainctl.runs.store import Store


def benchmark(typed: list[str]) -> Path:
    """The benchmark's folder. All input is checked before anything is written."""
    arguments = Arguments.split(typed)
    if arguments.resume is not None:
        return train.resume(arguments)
    here, runs = Path.cwd(), [] if arguments.run is None else lookup.find_runs(arguments.run)
    options, sources = options_of(arguments.config_dir, runs)
    words = Words.of(arguments, options)
    suite = Suite.read(options, words.suite)
    plan, config = SweepPlan.of(Composer(options), Arguments(words.launch))
    trials = plan_trials(words, suite, sources, options)

    request = Request("train", shlex.join(["trainctl", "benchmark", *typed]), here, options, Store.of(here))
    entrants = ",".join(dict.fromkeys(trial.entrant for trial in trials))
    seeds = ",".join(dict.fromkeys(str(trial.config["seed"]) for trial in trials))
    folder = BenchmarkFolder(claim_folder(request.output_dir(config), here / OUTPUTS, f"benchmark {suite.name}"))
    record = record_for(request, plan, config, folder.path) | {
        "name": f"benchmark {suite.name}: {entrants}",
        "verb": "benchmark",
        "swept": {"suite": suite.name, "algo": entrants, "seed": seeds},
        "suite": suite.name,
        "overrides": words.entrants,
        "keep_runs": words.keep_runs,
        "batches": words.batches,
        **versions(),
    }
    with locked(folder.path):
        folder.store_trials(trials)
        folder.create(record)
        finish(replace(request, experiment=request.experiment_name(config)), folder, plan)
    return folder.path
