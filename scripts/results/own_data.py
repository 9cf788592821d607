"""Other people's lines and trains. Needs folders hsr and railtoolkit beside TTOBench's."""

import itertools

from scripts.common import TTOBENCH, job
from scripts.results.driven import HEADER, drive, row
from scripts.results.tools import table
from trainctl.railway.optimum.planner import minimum_time_s

DATA = TTOBENCH.parent
# From the tests of TrainRuns.jl (Kannenberg and Scheidt).
TRAINRUNS_S = {
    "local": {"const": 391.62, "slope": 395.52, "speed": 523.31},
    "freight": {"const": 745.07, "slope": 840.82, "speed": 750.45},
}


def against_trainruns() -> str:
    rows = []
    for train, times in TRAINRUNS_S.items():
        rows.append([f"`{train}`"])
        for path, theirs in times.items():
            words = ["section=file", f"section.path={DATA}/railtoolkit/paths/{path}.yaml"]
            words += ["train=file", f"train.path={DATA}/railtoolkit/trains/{train}.yaml"]
            ours = minimum_time_s(job("algo=optimal", *words).problem.journeys[0].course)
            rows[-1].append(f"{ours:.2f} / {theirs:.2f} ({100 * (ours / theirs - 1):+.2f}%)")
    return table(["Minimum time, s: ours / theirs", *(f"`{path}`" for path in TRAINRUNS_S["local"])], rows)


def high_speed() -> str:
    line = ["algo=optimal", "train=crh380a", "section=file", f"section.path={DATA}/hsr/line.xlsx"]
    line += ["section.position_unit=km", "task.stop_at_stations=true"]
    ways = itertools.permutations(("A1", "A11"))
    runs = [run for a, b in ways for run in drive(*line, f"section.from_stop={a}", f"section.to_stop={b}")]
    return table(HEADER, [row("`optimal`", runs)])


def tables() -> dict[str, str]:
    return {"trainruns": against_trainruns(), "high_speed": high_speed()}
