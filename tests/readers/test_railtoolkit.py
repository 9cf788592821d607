import json

import pytest
import yaml

from scripts.common import TTOBENCH
from tests.readers.helpers import read_section
from trainctl.errors import InputError, InputWarning
from trainctl.railway.course import Course
from trainctl.railway.optimum.planner import minimum_time_s
from trainctl.readers.trains import read_train_file

PATHS = """\
schema: https://railtoolkit.org/schema/running-path.json
schema_version: 2024.07
paths:
  - id: 007
    characteristic_sections:
      - {position: 5000, speed: 72}
      - {position: 5400, resistance: 4}
      - {position: 5900, speed: 36}
      - {position: 7000, speed: 36}
  - id: down
    characteristic_sections: [[900, 72, 3], [600, 36, -1], [0, 36, 0]]
"""
ENGINE = {"id": "E", "vehicle_type": "traction unit", "length": 20, "mass": 80, "mass_traction": 60, "speed_limit": 144}
ENGINE |= {"base_resistance": 2, "rolling_resistance": 1, "air_resistance": 5, "tractive_effort": [[0, 2e5], [72, 1e5]]}
WAGON = {"id": "W", "vehicle_type": "freight", "length": 15, "mass": 20, "load_limit": 50, "speed_limit": 90}
WAGON |= {"base_resistance": 1.5, "rolling_resistance": 0.7, "air_resistance": 4}
STOCK = {
    "schema_version": "2022.05",
    "trains": [{"id": "goods", "formation": ["E", "E", "W"]}, {"id": "local", "formation": ["E", "C"]}],
    "vehicles": [ENGINE, WAGON, WAGON | {"id": "C", "vehicle_type": "passenger"}],
}


@pytest.fixture
def write(tmp_path):
    def write(text, name="file.yaml"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


def test_a_path_is_chosen_by_its_id_and_may_count_down(write):
    first, second = (read_section(write(PATHS), id=name) for name in ("007", "down"))
    assert (first.length_m, first.speed_limits_mps, first.gradients_permille) == (
        2000,
        ((0, 20), (900, 10)),
        ((0, 0), (400, 4)),
    )
    assert (second.speed_limits_mps, second.gradients_permille) == (((0, 20), (300, 10)), ((0, 3), (300, -1)))
    with pytest.raises(InputError, match=r"section\.id, from: 007, down"):
        read_section(write(PATHS))
    with pytest.raises(InputError, match=r"line 8.*out of range"):
        read_section(write(PATHS.replace("5900, speed: 36", "5900, speed: 0")), id="007")


def test_rows_of_a_path_may_share_a_position(write):
    def read(*rows):
        entries = [{"position": position, key: value} for position, key, value in rows]
        section = read_section(write(yaml.safe_dump({"paths": [{"id": "a", "characteristic_sections": entries}]})))
        return section.length_m, section.speed_limits_mps, section.gradients_permille

    speeds = [(0, "speed", 72), (400, "speed", 36), (900, "speed", 36)]
    resistances = [(0, "resistance", 2), (400, "resistance", -1), (900, "resistance", 0)]
    expected = (900, ((0, 20), (400, 10)), ((0, 2), (400, -1)))
    assert read(*sorted(speeds + resistances)) == read(*speeds, *resistances) == expected
    with pytest.warns(InputWarning, match="two rows at 0 m give 50 and 72"):
        assert read((0, "speed", 50), *speeds, *resistances) == expected
    with pytest.raises(InputError, match="300 m does not follow on 400 m"):
        read(*speeds[:2], (300, "speed", 50), speeds[2])


@pytest.mark.parametrize(("dump", "name"), [(yaml.safe_dump, "stock.yml"), (json.dumps, "stock.json")])
def test_a_formation_follows_the_rules_of_trainruns(write, dump, name):
    goods, local = (read_train_file(write(dump(STOCK), name), train) for train in ("goods", "local"))
    assert (goods.mass_kg, goods.length_m, goods.max_speed_mps) == (230e3, 55, 25)
    assert goods.rotating_mass_factor == pytest.approx((160 * 0.09 + 20 * 0.06) / 180)
    assert goods.traction_curve == ((0, 4e5), (20, 2e5))
    assert (goods.max_deceleration_mps2, local.max_deceleration_mps2) == (0.225, 0.375)
    engine = 2 * 60 + 1 * 20 + 5 * 80 * 0.87**2  # at 72 km/h
    for train, kilograms in (
        (goods, 2 * engine + 70 * (1.5 + 4 * 0.72**2)),
        (local, engine + 70 * (1.5 + 0.7 * 0.72 + 4 * 0.87**2)),
    ):
        assert sum(term * 20**power for power, term in enumerate(train.resistance_n)) == pytest.approx(9.81 * kilograms)


def test_bad_rolling_stock_is_refused_and_unknown_fields_are_named(write):
    with pytest.raises(InputError, match="vehicle X is not in this file"):
        read_train_file(write(yaml.safe_dump(STOCK | {"trains": [{"id": "t", "formation": ["X"]}]})))
    with pytest.raises(InputError, match=r"section\.path"):
        read_train_file(write(PATHS))
    with pytest.warns(InputWarning, match="rotating mass"):
        read_train_file(write(yaml.safe_dump({"vehicles": [ENGINE | {"rotating_mass": 1.2}]})))


@pytest.mark.filterwarnings("ignore::trainctl.errors.InputWarning")
@pytest.mark.parametrize(
    ("train", "times_s"), [("local", (391.62, 395.52, 523.31)), ("freight", (745.07, 840.82, 750.45))]
)
def test_minimum_times_agree_with_trainruns(train, times_s):
    folder = TTOBENCH.parent / "railtoolkit"
    if not folder.is_dir():
        pytest.skip("railtoolkit's files are absent; put them in a folder railtoolkit beside TTOBENCH")
    vehicle = read_train_file(folder / f"trains/{train}.yaml")
    sections = [read_section(folder / f"paths/{path}.yaml") for path in ("const", "slope", "speed")]
    assert [minimum_time_s(Course(section, vehicle)) for section in sections] == pytest.approx(times_s, rel=0.01)
