"""A DC supply as a netlist for ngspice, the outside solver against which the load flow is checked and timed."""

import itertools
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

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


def _analysis(nodes: range, no_load_v: float, settle: bool) -> tuple[list[str], list[str]]:
    """Lines for the netlist, and the commands that solve it and print the voltages."""
    if not settle:
        return [f".nodeset all={no_load_v}"], ["op", "print all"]
    capacitors = [f"C{node} n{node} 0 1m IC={no_load_v}" for node in nodes]
    options = ".options method=gear maxord=1 reltol=1e-5"  # higher orders overshoot the taper
    printing = ["let last = length(n0) - 1", *(f"print n{node}[last]" for node in nodes)]
    return [*capacitors, options], ["tran 1u 10 0 1 uic", *printing]


def spice_voltages(supply: Supply, substations_m: Floats, loads: Loads, settle: bool = True) -> Floats:
    """A row for each step, with the trains' voltages and then the substations'. NaN where ngspice finds none.

    To `settle`, each node gets a small capacitor that starts at the no-load voltage, and that leads to the stable
    solution. Otherwise ngspice seeks an operating point, which is faster, but may be another solution.
    """
    nodes = range(loads.asked_w.shape[1] + len(substations_m))
    more_lines, commands = _analysis(nodes, supply.no_load_v, settle)
    script = ["* all steps in one process", ".control", "set numdgt=9"]
    with tempfile.TemporaryDirectory() as folder:
        for step, row in enumerate(zip(*loads, strict=True)):
            netlist = ["* one step", *_circuit(supply, substations_m, Loads(*row)), *more_lines, ".end", ""]
            Path(folder, f"{step}.cir").write_text("\n".join(netlist))
            script += [f"source {step}.cir", f"echo step {step}", *commands, "destroy all", "remcirc"]
        Path(folder, "all.cir").write_text("\n".join([*script, "quit", ".endc", ".end", ""]))
        run = subprocess.run(["ngspice", "-n", "-b", "all.cir"], cwd=folder, capture_output=True, text=True, check=True)
    voltages_v = np.full((len(loads.asked_w), len(nodes)), np.nan)
    for step, printed in enumerate(re.split(r"^step \d+$", run.stdout, flags=re.MULTILINE)[1:]):
        for node, value in re.findall(r"^n(\d+)(?:\[last\])? = (\S+)$", printed, re.MULTILINE):
            voltages_v[step, int(node)] = float(value)
    return voltages_v
