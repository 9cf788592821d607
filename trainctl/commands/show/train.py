"""The train as `trainctl show` prints and draws it: as it will be driven."""

import math
from pathlib import Path
from typing import get_args

import numpy as np

from trainctl.railway.caps import POINTS, Cap, Characteristic
from trainctl.railway.train import Kind, Train
from trainctl.railway.units import KMH
from trainctl.readers.settings.trains import TrainSettings
from trainctl.runs.console import print_table, say
from trainctl.tasks.figures import BLUE, GREEN, GREY, ORANGE, RED, figure

ROWS = 9
COLOURS: dict[Cap, str] = {"curve": ORANGE, "force": RED, "power": GREEN, "rate": "#CC79A7"}


def _name(settings: TrainSettings, kind: Kind, cap: Cap) -> str:
    return settings.name_of(f"{kind}_curve_kn") if cap == "curve" else settings.name_of_cap(kind, cap)


def _kinds(train: Train) -> list[Kind]:
    return [kind for kind in get_args(Kind) if kind != "regeneration" or train.regeneration_efficiency]


def print_train(settings: TrainSettings, train: Train) -> None:
    top = f", at most {train.max_speed_mps / KMH:g} km/h" if math.isfinite(train.max_speed_mps) else ""
    masses = f"{train.mass_kg / 1000:,.5g} t with its load, {train.effective_mass_kg / 1000:,.5g} t with rotating parts"
    say(f"Train {train.name}: {masses}; {train.length_m:g} m long{top}")
    say(f"Traction answers after {train.traction_delay_s:g} s, and the brakes after {train.braking_delay_s:g} s")
    efficiencies = (
        f"{train.traction_efficiency:.0%} in traction and {train.regeneration_efficiency:.0%} in regeneration"
    )
    say(f"Efficiency {efficiencies}; auxiliaries {train.auxiliary_power_w / 1000:g} kW")
    characteristic, rows = Characteristic(train), slice(None, None, (POINTS - 1) // (ROWS - 1))
    speeds_kmh = characteristic.speeds_mps / KMH
    table = {"speed_kmh": speeds_kmh}
    for kind in _kinds(train):
        forces = characteristic.forces(kind)
        table[f"{kind}_kn"] = forces.driven / 1000
        spans = {cap: speeds_kmh[forces.binds(cap)] for cap in forces.caps}
        limits = [
            f"{_name(settings, kind, cap)} ({at[0]:.0f} to {at[-1]:.0f} km/h)" for cap, at in spans.items() if at.size
        ]
        say(f"{kind.title()} is set by {', and by '.join(limits) or 'the braking'}")
    table["resistance_kn"] = characteristic.resistance_n / 1000
    say("")
    print_table(
        {name: [f"{value:g}" for value in column[rows].round(1)] for name, column in table.items()},
        "Forces on the level",
    )


def plot_train(path: Path, settings: TrainSettings, train: Train) -> None:
    characteristic, kinds = Characteristic(train), _kinds(train)
    speeds_kmh = characteristic.speeds_mps / KMH
    with figure(path, f"The forces of train {train.name} on the level", [2.4] * len(kinds)) as panels:
        for axes, kind in zip(panels, kinds, strict=True):
            forces = characteristic.forces(kind)
            axes.plot(speeds_kmh, forces.driven / 1000, color=BLUE, linewidth=4, alpha=0.6, label="as driven")
            for cap in [cap for cap in forces.caps if cap == "curve" or forces.binds(cap).any()]:
                label = _name(settings, kind, cap)
                axes.plot(speeds_kmh, forces.caps[cap] / 1000, "--", color=COLOURS[cap], label=label)
            if kind == "traction":
                axes.plot(speeds_kmh, characteristic.resistance_n / 1000, color=GREY, label="resistance")
            highest_n = np.max(forces.caps.get("curve", forces.driven), initial=1.0)
            axes.set(ylabel=f"{kind}, kN", ylim=(0, 1.2 * highest_n / 1000))
            axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
        panels[-1].set(xlabel="speed, km/h", xlim=(0, speeds_kmh[-1]))
