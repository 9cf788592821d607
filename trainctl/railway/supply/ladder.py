"""Kirchhoff's equations for two tracks that join at the substations, solved by Newton's method.

The nodes are substations and trains, in order of position. Each is joined only to the next node on each track,
and eliminating them in that order keeps it so. An iteration therefore costs in proportion to their number.
"""

from trainctl.railway.arrays import Record, Records, dtype_of
from trainctl.railway.kernel import inlined_kernel, inner_kernel
from trainctl.railway.supply.elements import Supply, substation_current, train_current

BOTH_TRACKS = 2  # a substation's track
LEAST_OHM = 1e-7  # between two nodes at one place
LEAST_PIVOT_S = 1e-6
SETTLED_V = 1e-3
LONGEST_STEP = 0.12  # of the no-load voltage, as is the next
COLLAPSED = 0.1
REGROWTH = 1.2  # of the longest step, after it was shortened
MAX_ITERATIONS = 500


class Link(Record):
    """From a node to the next one on a track."""

    node: int
    wire_s: float  # the conductance; 0 from a train on the other track
    reduced_s: float  # with the ways through the nodes that are already eliminated


class Node(Record):
    position_m: float
    track: int
    asked_w: float
    voltage_v: float
    step_v: float
    surplus_a: float  # what flows in and not out, which is 0 at the solution
    shunt_s: float  # the conductance to the return, for small changes
    out: Link
    back: Link


NODE = dtype_of(Node)


@inlined_kernel
def node_current(supply: Supply, node: Node) -> tuple[float, float]:
    if node.track == BOTH_TRACKS:
        return substation_current(supply, node.voltage_v)
    return train_current(supply, node.asked_w, node.voltage_v)


@inner_kernel
def _connect(supply: Supply, nodes: Records) -> None:
    """The last node only marks the end of both tracks, and no wire leads to it."""
    end = len(nodes) - 1
    for track in range(2):
        ahead = end
        for index in range(end - 1, -1, -1):
            node = nodes[index]
            link = node.back if track else node.out
            link.node, link.wire_s = ahead, 0.0
            if node.track == track or node.track == BOTH_TRACKS:
                if ahead != end:
                    ohm = supply.loop_ohm_per_m * (nodes[ahead].position_m - node.position_m)
                    link.wire_s = 1 / max(ohm, LEAST_OHM)
                ahead = index


@inner_kernel
def _linearise(supply: Supply, nodes: Records) -> None:
    for index in range(len(nodes) - 2, -1, -1):
        node = nodes[index]
        taken_a, node.shunt_s = node_current(supply, node)
        node.surplus_a = -taken_a
        for link in (node.out, node.back):
            ahead = nodes[link.node]
            flow_a = link.wire_s * (node.voltage_v - ahead.voltage_v)
            node.surplus_a -= flow_a
            ahead.surplus_a += flow_a
            link.reduced_s = link.wire_s


@inner_kernel
def _eliminate(nodes: Records) -> None:
    """Gauss's elimination, as star-mesh transforms. It leaves each node's terms divided by its pivot."""
    for index in range(len(nodes) - 1):
        node = nodes[index]
        out, back = node.out, node.back
        # A pivot under 0 would lead to an unstable solution. With its sign turned, the step leads away from that.
        per_pivot = 1 / max(abs(node.shunt_s + out.reduced_s + back.reduced_s), LEAST_PIVOT_S)
        across_s = out.reduced_s * back.reduced_s * per_pivot
        if out.node < back.node:
            nodes[out.node].back.reduced_s += across_s
        elif back.node < out.node:
            nodes[back.node].out.reduced_s += across_s
        for link in (out, back):
            link.reduced_s *= per_pivot
            nodes[link.node].shunt_s += link.reduced_s * node.shunt_s
            nodes[link.node].surplus_a += link.reduced_s * node.surplus_a
        node.surplus_a *= per_pivot


@inner_kernel
def _substitute(nodes: Records) -> tuple[float, bool]:
    """Find Newton's step. Returns its largest part, and whether it turns back on the step before."""
    largest_v = agreement = 0.0
    for index in range(len(nodes) - 2, -1, -1):
        node = nodes[index]
        step_v = node.surplus_a
        for link in (node.out, node.back):
            step_v += link.reduced_s * nodes[link.node].step_v
        agreement += step_v * node.step_v
        node.step_v, largest_v = step_v, max(largest_v, abs(step_v))
    return largest_v, agreement < 0


@inner_kernel
def settle(supply: Supply, nodes: Records) -> bool:
    """Whether there is a solution. From the no-load voltage, short steps lead to the stable one."""
    _connect(supply, nodes)
    for node in nodes:
        node.voltage_v, node.step_v = supply.no_load_v, 0.0
    reach_v = taken_v = longest_v = LONGEST_STEP * supply.no_load_v
    for _ in range(MAX_ITERATIONS):
        _linearise(supply, nodes)
        _eliminate(nodes)
        largest_v, turns_back = _substitute(nodes)
        # Whole steps could jump to and fro across a bend of the diode or the taper.
        reach_v = taken_v / 2 if turns_back else min(REGROWTH * reach_v, longest_v)
        taken_v = min(largest_v, reach_v)
        share, lowest_v = reach_v / max(largest_v, reach_v), supply.no_load_v
        for node in nodes:
            node.voltage_v += share * node.step_v
            lowest_v = min(lowest_v, node.voltage_v)
        if largest_v < SETTLED_V or lowest_v < COLLAPSED * supply.no_load_v:
            return largest_v < SETTLED_V
    return False


@inner_kernel
def line_loss_w(nodes: Records) -> float:
    loss_w = 0.0
    for node in nodes[:-1]:
        for link in (node.out, node.back):
            loss_w += link.wire_s * (node.voltage_v - nodes[link.node].voltage_v) ** 2
    return loss_w
