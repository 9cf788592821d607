"""The service task's plots. Where one takes timetables by name, the run's own comes last."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from trainctl.railway.arrays import Floats
from trainctl.railway.supply.load_flow import Flow
from trainctl.tasks.figures import BLUE, GREEN, GREY, ORANGE, RED, figure, mark_stops
from trainctl.tasks.service.problem import Headway, ServiceProblem
from trainctl.tasks.service.times import Times

if TYPE_CHECKING:
    from matplotlib.axes import Axes

COASTING_MPS2 = 0.03
LEAST_SHOWN_S = 480
PLACES = 1200  # at which the voltage is drawn
LEAST_LABELLED = 0.035  # of a bar's length
PURPLE, SKY = "#CC79A7", "#56B4E9"


def _mark_line(axes: "Axes", problem: ServiceProblem) -> None:
    """The stations above the axes, and the substations at their foot."""
    places = {stop.name: problem.route.position_m(index) / 1000 for index, stop in enumerate(problem.route.stops)}
    mark_stops([axes], list(places.values()), list(places))
    length_km, substations_km = problem.length_m / 1000, problem.substations_m / 1000
    style: Any = {"color": "black", "markersize": 7, "transform": axes.get_xaxis_transform(), "label": "substation"}
    axes.plot(substations_km, np.full(len(substations_km), 0.008), "^", **style)
    axes.set(xlabel="position, km", xlim=(-0.015 * length_km, 1.015 * length_km))


def _legend_below(axes: "Axes", columns: int) -> None:
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.1), ncols=columns, frameon=False)


def plot_time_distance(path: Path, title: str, problem: ServiceProblem, times: Times) -> None:
    headway_s, cycle_s = problem.headway_s, problem.cycle_s
    [seconds] = problem.route.round_trips([times], cycle_s)
    shown_s = headway_s * math.ceil(LEAST_SHOWN_S / headway_s)
    clock_s = np.arange(-1, shown_s + 1)
    trains = seconds[(clock_s + headway_s * np.arange(problem.fleet)[:, None]) % cycle_s]
    controls = trains["control_mps2"]
    modes = (
        ("traction", controls > COASTING_MPS2, RED, 2.6),
        ("coasting", np.abs(controls) <= COASTING_MPS2, GREY, 0.9),
        ("braking", controls < -COASTING_MPS2, BLUE, 2.6),
        ("standing", np.isnan(controls), "black", 1.2),
    )
    with figure(path, title, (7,)) as (axes,):
        for label, within, colour, width in modes:
            drawn = within | np.roll(within, 1, axis=1)  # on to the next second, so that the modes join
            drawn[:, -1] = False  # lifts the pen between two trains
            positions_km = np.where(drawn, trains["position_m"] / 1000, np.nan).ravel()
            style: Any = {"color": colour, "linewidth": width, "solid_capstyle": "butt", "label": label}
            axes.plot(positions_km, np.tile(clock_s + 0.5, problem.fleet), **style)
        _mark_line(axes, problem)
        axes.set(ylabel="time, s", ylim=(0, shown_s))
        _legend_below(axes, 5)


def _voltage_range(problem: ServiceProblem, headway: Headway, places_m: Floats) -> tuple[Floats, Floats]:
    """Over both tracks and all seconds. Between two nodes the voltage is linear."""
    loads, flow = headway.loads, headway.flow
    lowest, highest = np.full(len(places_m), np.inf), np.zeros(len(places_m))
    for second, track in np.ndindex(problem.headway_s, 2):
        on_track = loads.tracks[second] == track
        nodes_m = np.append(problem.substations_m, loads.positions_m[second, on_track])
        nodes_v = np.append(flow.substation_v[second], flow.train_v[second, on_track])
        order = nodes_m.argsort()
        voltages_v = np.interp(places_m, nodes_m[order], nodes_v[order])
        lowest, highest = np.minimum(lowest, voltages_v), np.maximum(highest, voltages_v)
    return lowest, highest


def plot_voltage(path: Path, title: str, problem: ServiceProblem, headways: Mapping[str, Headway]) -> None:
    supply, lowest_v = problem.supply, problem.setup.supply.least_full_power_v
    places_m = np.linspace(0, problem.length_m, PLACES)
    *others, (own, (lowest, highest)) = [
        (name, _voltage_range(problem, headway, places_m)) for name, headway in headways.items()
    ]
    with figure(path, f"The voltage along {title}", (5.5,)) as (axes,):
        places_km, suffix = places_m / 1000, f", {own}" * bool(others)
        axes.plot(places_km, highest, color=BLUE, label=f"highest{suffix}", zorder=3)
        axes.plot(places_km, lowest, color=RED, label=f"lowest{suffix}", zorder=3)
        for name, extremes in others:
            axes.plot(places_km, np.transpose(extremes), color=GREY, linewidth=0.8, label=[f"both, {name}", "_"])
        taper = supply.taper_start_v, supply.taper_end_v
        axes.axhspan(*taper, color=ORANGE, alpha=0.15, linewidth=0, label="taper: some braking is burnt")
        axes.axhline(supply.no_load_v, color="black", linewidth=0.8, linestyle="--", label="no load")
        if supply.inverter_v < supply.taper_end_v:
            axes.axhline(supply.inverter_v, color=GREEN, linewidth=1, linestyle="--", label="inverters start")
        if lowest.min() - lowest_v < supply.no_load_v - lowest.min():  # farther off, it would flatten the curves
            axes.axhline(lowest_v, color=RED, linewidth=1, linestyle=":", label="lowest for full power")
        _mark_line(axes, problem)
        axes.set_ylabel("voltage, V")
        _legend_below(axes, 4)


def _plot_balance(axes: "Axes", measured: Mapping[str, Mapping[str, float]]) -> None:
    """For each timetable two bars of one length: where the energy comes from, and where it goes."""
    parts = (
        (0, "substations", BLUE, lambda metrics: metrics["substation_kwh"] + metrics["inverted_kwh"]),
        (0, "brakes", GREEN, lambda metrics: metrics["offered_kwh"]),
        (1, "traction", SKY, lambda metrics: metrics["traction_kwh_at_line"]),
        (1, "auxiliaries", "#BBBBBB", lambda metrics: metrics["auxiliary_kwh"]),
        (1, "back through inverters", PURPLE, lambda metrics: metrics["inverted_kwh"]),
        (1, "lost in the supply", ORANGE, lambda metrics: metrics["loss_kwh"]),
        (1, "burnt in resistors", RED, lambda metrics: metrics["burnt_kwh"]),
    )
    rows = 2.5 * np.arange(len(measured)) + np.array([[0], [1]])
    ends_kwh = np.zeros(rows.shape)
    total_kwh = max(metrics["substation_kwh"] + metrics["offered_kwh"] for metrics in measured.values())
    for side, label, colour, energy in parts:
        if any(widths := [*map(energy, measured.values())]):
            bars = axes.barh(rows[side], widths, 0.9, ends_kwh[side].copy(), color=colour, label=label)
            texts = [f"{width:,.{int(total_kwh < 1000)}f}" * (width > LEAST_LABELLED * total_kwh) for width in widths]
            ink = "white" if colour in (BLUE, GREEN, RED) else "black"
            axes.bar_label(bars, texts, label_type="center", color=ink, fontsize=9)
            ends_kwh[side] += widths
    axes.set_yticks(rows.ravel(), [f"{name}: {side}" for side in ("from", "to") for name in measured])
    axes.invert_yaxis()
    axes.grid(axis="y", visible=False)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, frameon=False)


def _plot_power(axes: "Axes", flow: Flow) -> None:
    """What the substations deliver goes upward, and what no train could use goes downward."""
    edges_s, substation_mw = np.arange(len(flow.loss_w) + 1), flow.substation_w / 1e6
    inverted_mw, burnt_mw = np.minimum(substation_mw, 0).sum(axis=1), flow.burnt_w.sum(axis=1) / 1e6
    axes.stairs(np.maximum(substation_mw, 0).sum(axis=1), edges_s, fill=True, color=BLUE, label="from the substations")
    axes.stairs(inverted_mw - burnt_mw, edges_s, fill=True, color=RED, label="burnt in resistors")
    if inverted_mw.any():
        axes.stairs(inverted_mw, edges_s, fill=True, color=PURPLE, label="back through inverters")


def plot_energy(
    path: Path,
    title: str,
    problem: ServiceProblem,
    measured: Mapping[str, Mapping[str, float]],
    headways: Mapping[str, Headway],
) -> None:
    heights = (1.1 + 0.8 * len(measured), *[1.9] * len(headways))
    with figure(path, f"Where the energy goes on {title}", heights) as (shared, *panels):
        place: Any = shared.get_subplotspec()
        shared.remove()  # its x axis is the time of the panels below
        balance = panels[0].figure.add_subplot(place)
        _plot_balance(balance, measured)
        balance.set_xlabel("energy in one headway, kWh" + ", mean under dwell noise" * bool(problem.dwell_errors_s))
        for axes, (name, headway) in zip(panels, headways.items(), strict=True):
            axes.sharey(panels[0])
            _plot_power(axes, headway.flow)
            axes.set(ylabel=f"{name}, MW", xlim=(0, problem.headway_s))
        panels[0].legend(loc="lower center", bbox_to_anchor=(0.5, 0.98), ncols=3, frameon=False)
        panels[-1].set_xlabel("time in the headway, s")
