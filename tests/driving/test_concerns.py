import pytest

from trainctl.driving.concerns import driving_concerns

GOOD = {"safe": 1, "stop_error_m": -0.2, "time_error_s": 0.9, "optimality_gap_pct": 14.0}


@pytest.mark.parametrize(
    ("changes", "kinds"),
    [
        ({}, []),
        ({"safe": 0}, ["unsafe"]),
        ({"stop_error_m": -0.4}, ["off_mark"]),
        ({"time_error_s": -6.0, "optimality_gap_pct": 62.0}, ["off_time", "wasteful"]),
        ({"time_error_s": 0.0, "max_abs_time_error_s": 2.0}, ["off_time"]),
        ({"punctual": 0}, ["off_time"]),
        ({"timing_error_s": 3.0}, ["off_time"]),
        ({"speed_shortfall_kmh": 3.0}, ["off_target"]),
        ({"drawn_optimality_gap_pct": -0.9}, []),
        ({"drawn_optimality_gap_pct": -1.1}, ["below_bound"]),
        ({"optimality_gap_pct": -9.0, "drawn_optimality_gap_pct": 1.0}, []),
        ({"optimality_gap_pct": 30.0, "drawn_optimality_gap_pct": 5.0}, []),
    ],
)
def test_each_fault_is_named(changes, kinds):
    assert [concern.kind for concern in driving_concerns(GOOD | changes, is_exact=True)] == kinds
