from collections.abc import Mapping
from pathlib import Path

import pytest

from trainctl.config.arguments import Arguments
from trainctl.config.builder import convert
from trainctl.config.composition import Composer
from trainctl.config.options import Options
from trainctl.config.overrides import column_names, for_hydra, parse
from trainctl.errors import InputError
from trainctl.ranges import Index
from trainctl.values import flattened, input_files

NAMES = ["荣京东街", "Wanyuan Street", "=1+1", "[b]", "$x$", "a ${b}", "'s-Hertogenbosch", "A, B", "true", "007", "1e3"]


def composed(*words, stored=None):
    return Composer(Options(), stored).compose(Arguments.split(list(words)).overrides)


def test_names_arrive_as_written_and_again_from_a_stored_run():
    config = composed(*(f"+section.n{number}.name={name}" for number, name in enumerate(NAMES)))
    for values in (config, composed(stored=config)):
        assert [values["section"][f"n{number}"]["name"] for number in range(len(NAMES))] == NAMES


@pytest.mark.parametrize("key", ["section.from_stop", "section.to_stop", "section.id", "train.id"])
def test_stops_and_ids_are_text_but_a_stop_may_be_an_index(key):
    assert [parse(for_hydra(f"{key}={name}", False)).value().replace("\\$", "$") for name in NAMES] == NAMES
    assert parse(for_hydra(f"{key}=12", False)).value() == (12 if "stop" in key else "12")
    assert parse(for_hydra(f"{key}=null", False)).value() is None


@pytest.mark.parametrize(
    ("value", "choices"),
    [("0,荣京,'A, B',C D", ["0", "'荣京'", "'A, B'", "'C D'"]), ("range(0,3)", ["0", "1", "2"])],
)
def test_stops_can_be_swept(value, choices):
    assert list(parse(for_hydra(f"section.from_stop={value}", True)).sweep_string_iterator()) == choices


def test_columns_take_any_header_and_count_as_one_value():
    headers = ["Ratio", "坡度 (‰)", "V [km/h], max", "No.: 1", "_x", "${y}"]
    text = ", ".join(f"{header}: gradient" for header in headers)
    config = composed("section=file", "section.path=a.csv", f"++section.columns={{{text}}}")
    for values in (config, composed(stored=config)):
        assert flattened(values)["section.columns"] == dict.fromkeys(headers, "gradient")
    assert column_names("{'a: b, c'：limit，d:'end',}") == {"a: b, c": "limit", "d": "end"}
    assert column_names("{}") == {}
    for bad in ("Ratio", "{Ratio}", "{a: end, b}", "{a: end, a: start}"):
        with pytest.raises(InputError, match=r"section\.columns"):
            column_names(bad)


def test_a_curve_is_a_list_or_a_path():
    config = composed("++train.traction_curve_kn=[[0,300],[80,100]]", "++train.braking_curve_kn=[旧] 制动.csv")
    assert config["train"]["traction_curve_kn"] == [[0, 300], [80, 100]]
    assert input_files(config) == {"train.braking_curve_kn": Path.cwd() / "[旧] 制动.csv"}


@pytest.mark.parametrize(
    ("kind", "value", "expected"),
    [
        (Index | str | None, 3, 3),
        (Index | str | None, "3", "3"),
        (Path | tuple[float, ...], [1], (1.0,)),
        (tuple[float, ...] | Path, "a.csv", Path("a.csv")),
        (dict[str, str], {2020: "limit"}, {"2020": "limit"}),
        (Mapping[str, float] | None, {"A": 1}, {"A": 1.0}),
        (tuple[tuple[str, float | None], ...], [["A", None]], (("A", None),)),
    ],
)
def test_a_value_takes_the_type_that_fits_it(kind, value, expected):
    assert convert(kind, value, "key") == expected


def test_an_index_out_of_range_is_not_taken_for_a_name():
    with pytest.raises(InputError, match="out of range"):
        convert(Index | str, -1, "key")
