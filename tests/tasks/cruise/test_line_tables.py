import csv
from pathlib import Path

import pytest

from tests.readers.helpers import write_tables

NAMES = ["北京 南站", "=1+1", "$x$ [b]"]
STORED = ["北京 南站", "'=1+1", "$x$ [b]"]  # a spreadsheet would run the second as a formula
BOOK = {
    "线路": [["里程(m)", "限速", "坡度"], [0, 70, 2], [2000, None, None]],
    "车站": [["车站里程", "车站名"], *zip([0, 900, 2000], STORED, strict=True)],
    "时刻表": [
        ["车站", "到达", "出发"],
        [STORED[0], None, "23:58:00"],
        [STORED[1], "23:59:30", "0:00:10"],
        [STORED[2], "0:01:55", None],
    ],
}


def rows_of(path):
    with Path(path).open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_a_timetable_is_driven_reported_and_read_back(trainctl):
    write_tables(Path("line.xlsx"), BOOK)
    line = ("eval", "algo=optimal", "section=file", "section.path=line.xlsx")
    result = trainctl(*line, "section.timetable=line.xlsx", "section.timing_points=[[1400,185,null]]", "output_dir=run")
    assert (result.status, result.err) == (0, "") and all(name in result.out for name in NAMES)
    metrics, sections = trainctl.read("run", "metrics.json"), rows_of("run/sections.csv")
    assert metrics["trip_time_s"] == pytest.approx(195, abs=1) and metrics["timing_error_s"] <= 1
    assert metrics["journey_time_s"] == pytest.approx(metrics["trip_time_s"] + 40)
    assert [(row["to"], row["planned_time_s"], row["planned_arrival_s"]) for row in sections[:2]] == [
        (STORED[1], "90", "90"),
        (STORED[2], "105", "235"),
    ]
    assert [(row["station"], row["departure"][:5]) for row in rows_of("run/timetable.csv")] == [
        *zip(STORED, ["23:58", "00:00", ""], strict=True)
    ]

    trainctl.run(*line, "section.timetable=run/timetable.csv", f"section.from_stop={NAMES[1]}", into="again")
    assert float(rows_of("again/sections.csv")[0]["planned_time_s"]) == pytest.approx(
        float(sections[1]["trip_time_s"]), abs=0.011
    )
