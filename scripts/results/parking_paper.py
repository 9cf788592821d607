"""The parking paper's Tables 1 and 2, and its Figs. 6 to 8."""

from pathlib import Path

import numpy as np

from scripts.common import Quiet, job
from scripts.results.tools import Metrics, spread, table
from trainctl.railway.arrays import Floats
from trainctl.tasks.base import EVALUATION
from trainctl.tasks.figures import BLUE, GREEN, ORANGE, figure
from trainctl.tasks.parking.approach import stop_errors_m
from trainctl.tasks.parking.indices import stop_indices, trial_indices

SEEDS = 10
# Nc, E, Emin, σ and Pp, by the number of entry speeds
PAPER = {
    10: {
        "sosa": (39, 4.27, 1.99, 3.34, 99.99),
        "qla": (20, 4.24, 1.86, 4.32, 99.99),
        "fqla": (18, 3.99, 1.83, 3.95, 99.99),
    },
    100: {
        "sosa": (49, 4.18, 1.58, 3.67, 99.99),
        "qla": (24, 3.87, 1.40, 4.14, 99.99),
        "fqla": (21, 3.46, 1.31, 3.65, 99.99),
    },
}
METRICS = {
    "convergence_trial": 0,
    "trial_mean_error_cm": 1,
    "trial_min_error_cm": 1,
    "trial_std_cm": 1,
    "normal_probability_pct": 0,
}
COLOURS = {"sosa": GREEN, "qla": ORANGE, "fqla": BLUE}
BOLD = "task.step_sizes={fixed:0.14,variable:7.1,gradient:1e-7,newton:0.12} algo.exploration=1"
VARIANTS = {
    "`qla`, our state": "algo=qla algo.state=history",
    "`fqla`, our state": "algo=fqla algo.state=history",
    "`fqla`, our state, bold": f"algo=fqla algo.state=history {BOLD}",
}


def stopped(words: str) -> tuple[Floats, Floats, Floats]:
    """The trials' mean errors in cm, and the entry speeds and errors in m of the stops that `trainctl train` makes."""
    prepared = job(*words.split())
    problem, rng = prepared.problem, prepared.problem.setup.rng(EVALUATION)
    weights = prepared.algo.learn(problem, Quiet())
    speeds = rng.uniform(*problem.platform.entry_speeds_mps, prepared.config["task"]["stops"])
    errors = stop_errors_m(problem.platform, prepared.algo.controller(problem, weights), speeds, rng)
    return (weights or {}).get("trial_errors_cm", errors[:0]), speeds, errors


def measured(words: str) -> Metrics:
    trials, _, errors = stopped(words)
    return stop_indices(errors) | trial_indices(trials)


def _draw() -> None:
    with figure(Path("docs/parking.png"), "Seed 0", (3,), columns=3) as (*by_trial, by_speed):
        for algo, colour in COLOURS.items():
            for axes, count in zip(by_trial, PAPER, strict=True):
                trials, speeds, errors = stopped(f"experiment=parking_paper algo={algo} task.trial_speeds={count}")
                axes.plot(np.arange(1, len(trials) + 1), trials, color=colour, label=algo, linewidth=1)
                axes.set(title=f"{count} entry speeds", xlabel="trial", ylabel="mean error, cm", ylim=(0, 25))
            by_speed.plot(speeds[:300], 100 * errors[:300], ".", color=colour, markersize=2)
        by_speed.set(title="Afterwards", xlabel="entry speed, m/s", ylabel="error, cm")
        by_trial[0].legend(ncols=3)


def paper_table() -> str:
    rows = []
    for count, published in PAPER.items():
        for label, words in ({f"`{algo}`": f"algo={algo}" for algo in published} | VARIANTS).items():
            common = f"experiment=parking_paper task.trial_speeds={count} task.stops=2000"
            runs = [measured(f"{common} {words} seed={seed}") for seed in range(SEEDS)]
            cells = [spread(runs, *metric) for metric in METRICS.items()]
            if theirs := published.get(label.strip("`")):
                cells = [f"**{value}** {cell}" for value, cell in zip(theirs, cells, strict=True)]
            rows.append([count, label, *cells, spread(runs, "mean_abs_error_cm", 1)])
    _draw()
    return table(("Speeds", "", "Nc", "E, cm", "Emin, cm", "σ, cm", "Pp, %", "Afterwards, cm"), rows)
