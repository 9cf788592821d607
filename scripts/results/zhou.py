"""Zhou et al.: the full runs, the steps from their formulation to ours, and Table II and Figs. 10 to 14 there."""

from pathlib import Path

from scripts.common import job
from scripts.results.tools import count, pool, spread, table
from scripts.results.zhou_full import COLOURS, PAPERS_HEADER, PAPERS_METRICS, PUBLISHED, beside_theirs, full_runs
from scripts.results.zhou_steps import STEPS, Learned, Step, learned
from trainctl.railway.units import KMH
from trainctl.tasks.figures import figure

SEEDS = 3
METRICS, HEADER = PAPERS_METRICS | {"optimality_gap_pct": 1}, (*PAPERS_HEADER, "Gap, %")
# Table II: the trip time, Ie and Ic, by the experiment that has the case
PAPER = {
    "cruise_paper": PUBLISHED,
    "cruise_paper_95": {"itor": (97, 854.24, 8.8), "stod": (96, 741.01, 5.84), "ston": (96, 740.29, 5.27)},
    "cruise_paper_115": {"itor": (116, 326.58, 3.80), "stod": (116, 344.76, 5.80), "ston": (115, 320.06, 4.01)},
    "cruise_paper_gradient": {"itor": (102, 619.11, 4.60), "stod": (102, 568.56, 4.41), "ston": (103, 467.62, 2.23)},
}
CASES = dict(zip(PAPER, ("101 s", "95 s", "115 s", "another gradient"), strict=True))


def _works(run: Learned) -> bool:
    return bool(run.metrics["safe"] and run.metrics["punctual"])


def _words(experiment: str) -> str:
    """Only the experiment's section, since the step has its own settings."""
    section = job(f"experiment={experiment}").config["section"]
    return " ".join(f"section.{key}={section[key]}".replace(" ", "") for key in ("trip_time_s", "gradients_permille"))


def cases(step: Step) -> str:
    rows = []
    with figure(Path("docs/zhou.png"), "The three learners in the paper's four cases", (3, 3), columns=2) as panels:
        for axes, (experiment, published) in zip(panels, PAPER.items(), strict=True):
            runs = pool().map(learned, [step] * 3, [f"algo={algo} {_words(experiment)}" for algo in published])
            for (algo, theirs), run in zip(published.items(), runs, strict=True):
                gap = spread([run.metrics], "optimality_gap_pct", 1)
                rows.append([CASES[experiment], f"`{algo}`", *beside_theirs(run.metrics, theirs), gap])
                axes.plot(run.positions_m, run.speeds_mps / KMH, color=COLOURS[algo], label=algo)
            axes.set(title=CASES[experiment], xlabel="position, m", ylabel="speed, km/h")
        panels[0].legend()
    return table(("Case", "", "Safe", *HEADER), rows)


def tables() -> dict[str, str]:
    started = {name: [pool().submit(learned, step, f"seed={n}") for n in range(SEEDS)] for name, step in STEPS.items()}
    results, rows = {name: [run.result() for run in runs] for name, runs in started.items()}, []
    for number, (name, runs) in enumerate(results.items(), 1):
        metrics = [run.metrics for run in runs]
        counts = [count(run[key] for run in metrics) for key in ("safe", "punctual")]
        rows.append([f"{number}. {name}", *counts, *(spread(metrics, *metric) for metric in METRICS.items())])
    first = next(name for name, runs in results.items() if all(map(_works, runs)))
    return {
        "zhou_full": full_runs(),
        "zhou_steps": table(("STON", "Safe", "Within 3 s", *HEADER), rows),
        "zhou_cases": f'These come from the step "{first}".\n\n{cases(STEPS[first])}',
    }
