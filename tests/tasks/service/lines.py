"""A short line whose two directions differ, and the energy balance."""

import pytest

SMALL = (
    "section.length_m=2700",
    "section.stations=[[A,0],[B,800],[C,1900],[D,2700]]",
    "section.speed_limits_kmh=[[0,70],[1000,50],[1300,70]]",
    "section.gradients_permille=[[0,8],[1500,-3]]",
    "task.headway_s=140",
)


def assert_balance(metrics):
    asked_kwh = metrics["traction_kwh_at_line"] + metrics["auxiliary_kwh"] - metrics["offered_kwh"]
    assert metrics["substation_kwh"] == pytest.approx(asked_kwh + metrics["burnt_kwh"] + metrics["loss_kwh"], rel=1e-3)
