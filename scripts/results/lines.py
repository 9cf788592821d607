"""The optimum, the baselines and the generalist on real lines. Needs TTOBench's files."""

import itertools
import warnings
from dataclasses import replace

from scripts.common import TTOBENCH, YIZHUANG, Quiet, job
from scripts.results.tools import Metrics, count, spread, table
from trainctl.driving.fleet import Fleet
from trainctl.driving.indices import with_bound
from trainctl.errors import InputWarning
from trainctl.railway.optimum.planner import minimum_time_s
from trainctl.tasks.cruise.algorithms.constant import Constant
from trainctl.tasks.cruise.problem import CruiseProblem

DISTURBED = (
    "task.disturbance.resistance_scale=[0.5,2]",
    "task.disturbance.traction_gain=[0.9,1.1]",
    "task.disturbance.brake_gain=[0.9,1.1]",
)
HEADER = ("", "Safe", "Within 0.3 m", "Punctual", "Within 1 s", "Time error, s", "Comfort index", "Gap, %")


def drive(*overrides: str, problem: CruiseProblem | None = None) -> list[Metrics]:
    """The metrics of every run on every section, as `trainctl eval` computes them."""
    prepared = job(*overrides)
    problem = problem or prepared.problem
    weights, runs = prepared.algo.untrained(problem, Quiet()), []
    for leg, journey in enumerate(problem.journeys):
        outcome = prepared.algo.outcome(problem, leg, weights)
        indices = with_bound(journey.course, outcome.indices, outcome.draws)
        runs += [dict(zip(indices, values, strict=True)) for values in zip(*indices.values(), strict=True)]
    return runs


def ways(*overrides: str) -> list[list[str]]:
    line = ["section=file", f"section.path={YIZHUANG}", "task.stop_at_stations=true", *overrides]
    return [[*line, f"section.from_stop={first}", f"section.to_stop={13 - first}"] for first in (0, 13)]


def yizhuang(*overrides: str) -> list[Metrics]:
    return [run for words in ways(*overrides) for run in drive(*words)]


def row(label: str, runs: list[Metrics]) -> list[str]:
    return [
        label,
        count(run["safe"] for run in runs),
        count(abs(run["stop_error_m"]) <= 0.3 for run in runs),
        count(run["punctual"] for run in runs),
        count(abs(run["time_error_s"]) <= 1 for run in runs),
        spread(runs, "time_error_s"),
        spread(runs, "comfort_index"),
        spread(runs, "optimality_gap_pct", 1),
    ]


def still_possible(words: list[str]) -> list[bool]:
    """For each section, whether full traction from the retiming on would come within 1 s of the new plan."""
    prepared, possible = job(*words), []
    weights = prepared.algo.untrained(prepared.problem, Quiet())
    for journey in prepared.problem.journeys:
        before = prepared.algo.driver(prepared.problem, journey, weights)
        after = Constant(name="", command_mps2=10).driver(prepared.problem, journey, None)
        fleet = Fleet([journey])
        while fleet.time_s[0] < journey.retime_at_s - 1e-6:
            fleet.step(before(fleet))
        fleet.drive(after)
        possible.append(fleet.time_s[0] <= fleet.planned_s[0] + 1)
    return possible


def retimed() -> str:
    rows = []
    for by_s in (-3, 10):
        runs = []
        for slack in (8, 15, 30):
            for words in ways(
                "algo=generalist", "task.retime_at_s=20", f"task.retime_by_s={by_s}", f"section.slack_pct={slack}"
            ):
                runs += itertools.compress(drive(*words), still_possible(words))
        rows.append(row(f"{by_s:+} s", runs))
    return table(HEADER, rows)


def disturbed() -> str:
    rows = []
    for algo in ("algo=generalist", "algo=optimal algo.open_loop=true", "algo=optimal", "algo=coasting"):
        rows.append(row(f"`{algo}`, Rongjing to Wanyuan", drive(*algo.split(), *DISTURBED, "task.runs=1000")))
        rows.append(row(f"`{algo}`, whole line", yizhuang(*algo.split(), *DISTURBED, "task.runs=40")))
    return table(HEADER, rows)


def every_file() -> str:
    rows = []
    for algo in ("optimal", "coasting"):
        runs = []
        for track, train in itertools.product(
            sorted(TTOBENCH.glob("tracks/*.json")), sorted(TTOBENCH.glob("trains/*.json"))
        ):
            runs += drive(f"algo={algo}", "section=file", f"section.path={track}", "train=file", f"train.path={train}")
        rows.append(row(f"`{algo}`", runs))
    beijing = (
        "section=file",
        f"section.path={YIZHUANG}",
        "train=file",
        f"train.path={TTOBENCH}/trains/CN_Beijing_Subway.json",
    )
    learned = [run for seed in range(3) for run in drive("algo=ston", *beijing, f"seed={seed}")]
    return table(HEADER, [*rows, row("`ston`, Yizhuang 0 to 1, `CN_Beijing_Subway`, seeds 0 to 2", learned)])


def slack_timetable() -> list[str]:
    """Three times the minimum."""
    problem = job(*ways()[0]).problem
    journeys = tuple(replace(j, trip_time_s=3 * minimum_time_s(j.course)) for j in problem.journeys)
    return row("`optimal`, 200% slack, one way", drive("algo=optimal", problem=replace(problem, journeys=journeys)))


def tables() -> dict[str, str]:
    warnings.simplefilter("ignore", InputWarning)
    rows = []
    for algo in ("generalist", "optimal", "coasting", "pid"):
        runs = [run for slack in (8, 15, 30) for run in yizhuang(f"algo={algo}", f"section.slack_pct={slack}")]
        rows.append(row(f"`{algo}`", runs))
    return {
        "line": table(HEADER, [*rows, slack_timetable()]),
        "retimed": retimed(),
        "disturbed": disturbed(),
        "files": every_file(),
    }
