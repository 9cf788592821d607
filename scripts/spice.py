"""A DC supply as a netlist for ngspice, the outside solver against which the load flow is checked and timed."""

import itertools
import re
import subprocess
from collections.abc import Iterator

import numpy as np

from trainctl.railway.arrays import Floats
from trainctl.railway.supply.elements import Supply
from trainctl.railway.supply.load_flow import Loads


def _circuit(supply: Supply, substations_m: Floats, loads: Loads) -> Iterator[str]:
    """Of one step. The trains' nodes come first, and then the substations'."""
    trains = len(loads.asked_w)
    for node, watts in enumerate(loads.asked_w):
        taper = f"({supply.taper_end_v}-V(n{node}))/{supply.taper_end_v - supply.taper_start_v}"
        share = f"min(1,max(0,{taper}))" if watts < 0 else "1"
        yield f"B{node} n{node} 0 I={watts}*{share}/max(V(n{node}),1)"
    for node in range(trains, trains + len(substations_m)):
        inverted = f"+max(0,V(n{node})-{supply.inverter_v})" if np.isfinite(supply.inverter_v) else ""
        yield f"B{node} n{node} 0 I=(min(0,V(n{node})-{supply.no_load_v}){inverted})/{supply.source_ohm}"
    for track in (0, 1):
        on_track = [(loads.positions_m[node], node) for node in range(trains) if loads.tracks[node] == track]
        on_track += [(position_m, node) for node, position_m in enumerate(substations_m, trains)]
        for (start_m, start), (end_m, end) in itertools.pairwise(sorted(on_track)):
            yield f"R{track}_{start} n{start} n{end} {max((end_m - start_m) * supply.loop_ohm_per_m, 1e-6)}"


def spice_voltages(supply: Supply, substations_m: Floats, loads: Loads, settle: bool = True) -> Floats:
    """A row for each step, with the trains' voltages and then the substations'. NaN where ngspice finds none.

    To `settle`, each node gets a small capacitor that starts at the no-load voltage, and that leads to the stable
    solution. Otherwise ngspice seeks an operating point, which is faster, but may be another solution.
    """
    nodes = range(loads.asked_w.shape[1] + len(substations_m))
    script = []
    for step, row in enumerate(zip(*loads, strict=True)):
        lines = [f"step {step}", *_circuit(supply, substations_m, Loads(*row))]
        if settle:
            lines += [f"C{node} n{node} 0 1m IC={supply.no_load_v}" for node in nodes]
            lines += [".options method=gear maxord=1 reltol=1e-5"]  # higher orders overshoot the taper
        else:
            lines += [f".nodeset all={supply.no_load_v}"]
        script += [f"circbyline {line}" for line in [*lines, ".end"]]
        script += ["tran 1u 10 0 1 uic" if settle else "op", f"echo step {step}"]
        script += (
            ["let last = length(n0) - 1", *(f"print n{node}[last]" for node in nodes)] if settle else ["print all"]
        )
        script += ["destroy all", "remcirc"]
    commands = "\n".join(["set numdgt=9", *script, "quit", ""])
    printed = subprocess.run(["ngspice", "-n", "-p"], input=commands, capture_output=True, text=True, check=True).stdout
    voltages_v = np.full((len(loads.asked_w), len(nodes)), np.nan)
    for step_text, node, value in re.findall(r"^step (\d+)$|^n(\d+)(?:\[last\])? = (\S+)$", printed, re.MULTILINE):
        if step_text:
            step = int(step_text)
        else:
            voltages_v[step, int(node)] = float(value)
    return voltages_v
