"""The 26 directed sections of the Yizhuang line."""

from scripts.results.benchmarks import benchmark, runs_of, runs_row, suite
from scripts.results.driven import HEADER
from scripts.results.tools import table

DISTURBED = (
    "task.disturbance.resistance_scale=[0.5,2]",
    "task.disturbance.traction_gain=[0.9,1.1]",
    "task.disturbance.brake_gain=[0.9,1.1]",
)
DRAWS = 40


def yizhuang(name: str, *overrides: str) -> str:
    """A suite in which each section has draws of its own."""
    pairs = [pair for stop in range(13) for pair in ((stop, stop + 1), (stop + 1, stop))]
    cases = {}
    for seed, (first, last) in enumerate(pairs):
        way = ["section=yizhuang", f"section.from_stop={first}", f"section.to_stop={last}"]
        cases[f"{first} to {last}"] = [*way, "section.slack_pct=15", f"task.disturbance.seed={seed}", *overrides]
    return suite(name, cases)


def tables() -> dict[str, str]:
    plain, disturbed = yizhuang("yizhuang"), yizhuang("many_draws", *DISTURBED, f"task.runs={DRAWS}")
    rows = [runs_row(f"`{algo}`", runs_of(benchmark(plain, algo))) for algo in ("ston", "hold_and_coast_ahead", "mpc")]
    rows += [
        runs_row(f"`{algo}`, disturbed", runs_of(benchmark(disturbed, algo))) for algo in ("mpc", "optimal", "pid")
    ]
    return {"line": table(HEADER, rows)}
