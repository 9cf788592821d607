from dataclasses import dataclass, field
from pathlib import Path

import pytest

from trainctl.config.builder import build
from trainctl.config.classes import import_class
from trainctl.errors import InputError
from trainctl.legacy.class_names import FORMER_PATHS


@pytest.mark.parametrize("path", FORMER_PATHS)
def test_every_former_path_still_names_its_class(path):
    assert import_class(path, "key", None).__name__ == path.rpartition(".")[2]


def test_a_users_file_with_a_former_path_runs_and_is_stored_without_it(trainctl):
    Path("conf/algo").mkdir(parents=True)
    Path("conf/algo/mine.yaml").write_text(
        "_tasks_:\n  cruise: trainctl.tasks.cruise.constant.Constant\ncommand_mps2: 0.3\n"
    )
    assert trainctl.run("eval", "algo=mine", "--config-dir", "conf")["safe"]
    stored = Path("run/config.yaml").read_text()
    assert "trainctl:cruise/constant" in stored and "trainctl.tasks" not in stored


def test_a_required_field_that_no_key_can_set_is_named():
    @dataclass
    class Mine:
        _gain: float

    with pytest.raises(InputError, match=r"Mine\._gain can be no key"):
        build(Mine, {"_gain": 2}, "algo")


def test_a_field_that_its_class_works_out_is_no_key():
    @dataclass
    class Mine:
        gain: float
        twice: float = field(init=False)

        def __post_init__(self):
            self.twice = 2 * self.gain

    assert build(Mine, {"gain": 2}, "algo").twice == 4
    with pytest.raises(InputError, match=r"algo\.twice is not a known key"):
        build(Mine, {"gain": 2, "twice": 5}, "algo")
