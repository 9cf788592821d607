import numpy as np
import pytest

from tests.readers.helpers import write_tables
from trainctl.errors import InputError
from trainctl.readers.force_curves import read_force_curve

pytestmark = pytest.mark.filterwarnings("error::trainctl.errors.InputWarning")
CURVES = {
    "traction": [(0, 300e3), (20, 100e3)],
    "braking": [(0, 250e3), (20, 200e3)],
    "regeneration": [(0, 0), (20, 150e3)],
}


@pytest.mark.parametrize(
    ("name", "sheets"),
    [
        (
            "one.csv",
            {"": [["速度(km/h)", "牵引力(kN)", "制动力", "电制动力"], [0, 300, -250, 0], [72, 100, -200, 150]]},
        ),
        (
            "sheets.xlsx",
            {
                "Tractive effort": [["v (m/s)", "F (N)"], [20, 100e3], [0, 300e3]],
                "Braking": [["speed", "force"], [0, 250], [72, 200]],
                "Regenerative braking": [["km/h", "kN"], [0, 0], [72, 150]],
            },
        ),
    ],
)
def test_each_kind_finds_its_column_or_sheet(tmp_path, name, sheets):
    path = write_tables(tmp_path / name, sheets)
    for kind, curve in CURVES.items():
        np.testing.assert_allclose(read_force_curve(path, kind)[0], curve)


def test_two_rows_at_one_speed_are_a_step_and_disorder_is_refused(tmp_path):
    rows = [["speed_kmh", "force_kn"], [0, 0], [36, 0], [36, 200], [72, 200]]
    speeds, forces = np.array(read_force_curve(write_tables(tmp_path / "step.csv", {"": rows}), "regeneration")[0]).T
    assert np.interp([9.99, 10.01], speeds, forces).tolist() == [0, 200e3]
    with pytest.raises(InputError, match=r"line 6.*out of order"):
        read_force_curve(write_tables(tmp_path / "bad.csv", {"": [*rows, [50, 1]]}), "traction")
