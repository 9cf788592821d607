import shutil
import subprocess
import sys
import warnings
from pathlib import Path

import pytest

from tests.readers.helpers import ORDINARY, write_tables

LINE = {
    "线路": [["起点里程", "终点里程", "限速", "坡度", "超高"], [10, 12.4, 70, 2, 80], [12.5, 13, 70, 0, 0]],
    "车站": [["车站里程", "车站名"], *zip([10, 11, 12, 13], ["北京 南站", "'=1+1", "[b]", "$x$"], strict=True)],
    "notes": [["Surveyed in May"]],
}


def test_show_prints_what_was_read_and_leaves_only_pictures(trainctl):
    write_tables(Path("line.xlsx"), LINE)
    with warnings.catch_warnings(action="error", category=UserWarning):
        result = trainctl(
            "show", "section=file", "section.path=line.xlsx", "section.position_unit=km", "section.to_stop=[b]"
        )
    rows = [line.split() for line in result.out.splitlines()]
    assert result.status == 0, result.err
    assert ["gradient", "sheet", "线路", "坡度", "‰"] in rows and ["1", "=1+1", "11,000.00"] in rows
    assert "column 超高 of sheet 线路" in result.out and "sheet notes" in result.out
    assert (
        "Guessed units:\n  限速 of sheet 线路: km/h, by default\n  坡度 of sheet 线路: ‰, by default\n\n" in result.out
    )
    there, back = map(float, next(row for row in rows if row[:2] == ["=1+1", "[b]"])[3:])
    assert 75 < back < there < 85
    assert "[b] to $x$ cannot be driven" in result.err and "no speed limit from 12400 to 12500" in result.err
    assert {path.name for path in Path("outputs").rglob("*") if path.is_file()} == {"line.png", "train.png"}


def test_show_gives_each_direction_and_counts_in_good_english(trainctl, undrawn):
    folder = Path(shutil.copytree(ORDINARY / "lines/one_way", "line"))
    (folder / "curves.csv").write_text("from,to,radius (m)\n100,400,2000")
    result = trainctl("show", "section=file", "section.path=line", "section.up=rising")
    assert "Toward falling positions: 1,800 m; limits 30 to 80.47 km/h" in result.out
    assert "It has 1 curve, 0 tunnels, 0 neutral sections" in result.out
    assert "from of curves.csv: m, as in gradients.csv" in result.out


def test_a_station_that_the_line_lacks_gets_a_suggestion(trainctl):
    result = trainctl("show", "section=yizhuang", "section.to_stop=jiugon")
    assert result.status == 2 and "Did you mean Jiugong?" in result.err and not Path("outputs").exists()


@pytest.mark.slow
def test_show_loads_neither_torch_nor_mlflow(tmp_path):
    code = "from trainctl import cli; import sys; cli.run(['show']); print({'torch', 'mlflow'} & set(sys.modules))"
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert "line.png" in done.stdout and done.stdout.endswith("set()\n")
