"""The load flow: the voltages and powers on a supply, for trains whose places and powers are given."""

from typing import NamedTuple

import numpy as np

from trainctl.railway.arrays import Floats, Integers, Records
from trainctl.railway.kernel import inner_kernel, kernel
from trainctl.railway.supply.elements import Supply
from trainctl.railway.supply.ladder import BOTH_TRACKS, NODE, line_loss_w, node_current, settle


class Loads(NamedTuple):
    """Each table has a row for each step in time, and a column for each train."""

    positions_m: Floats
    tracks: Integers  # 0 or 1
    asked_w: Floats  # negative where a train offers power


class Overload(Exception):
    """The supply cannot give what the trains ask for."""

    def __init__(self, step: int, train: int) -> None:
        super().__init__(step, train)
        self.step, self.train = step, train  # the first such step, and the train at which the voltage collapses


class Flow(NamedTuple):
    """Each table has a row for each step, and a column for each train or each substation."""

    train_v: Floats
    burnt_w: Floats  # offered by a train, and not taken
    substation_v: Floats
    substation_w: Floats  # behind its resistance, so with its own loss; negative while it inverts
    loss_w: Floats  # in all conductors and substations together


@inner_kernel
def _place(nodes: Records, order: Integers, substations_m: Floats, loads: Loads, step: int) -> None:
    trains = loads.asked_w.shape[1]
    for index, column in enumerate(order):
        node = nodes[index]
        if column < trains:
            node.position_m, node.track = loads.positions_m[step, column], loads.tracks[step, column]
            node.asked_w = loads.asked_w[step, column]
        else:
            node.position_m, node.track = substations_m[column - trains], BOTH_TRACKS


@inner_kernel
def _measure(supply: Supply, nodes: Records, order: Integers, flow: Flow, step: int) -> None:
    trains = flow.train_v.shape[1]
    flow.loss_w[step] = line_loss_w(nodes)
    for index, column in enumerate(order):
        node = nodes[index]
        taken_a = node_current(supply, node)[0]
        taken_w = node.voltage_v * taken_a
        if column < trains:
            is_tapered = node.asked_w < 0 and node.voltage_v > supply.taper_start_v
            flow.train_v[step, column] = node.voltage_v
            flow.burnt_w[step, column] = taken_w - node.asked_w if is_tapered else 0.0
        else:
            own_loss_w = supply.source_ohm * taken_a**2
            flow.substation_v[step, column - trains] = node.voltage_v
            flow.substation_w[step, column - trains] = own_loss_w - taken_w
            flow.loss_w[step] += own_loss_w


@kernel
def _solve(supply: Supply, substations_m: Floats, loads: Loads, orders: Integers, nodes: Records, flow: Flow) -> int:
    """Fill `flow`, and return the number of steps before the first that has no solution.

    `orders` sorts each step's trains, and after them the substations, by position. `nodes` is room to work in.
    """
    for step, order in enumerate(orders):
        _place(nodes, order, substations_m, loads, step)
        is_solved = settle(supply, nodes)
        _measure(supply, nodes, order, flow, step)
        if not is_solved:
            return step
    return len(orders)


def load_flow(supply: Supply, substations_m: Floats, loads: Loads) -> Flow:
    # Other types or strides would compile the kernel anew.
    supply, substations_m = Supply(*map(float, supply)), np.ascontiguousarray(substations_m, float)
    loads = Loads(*map(np.ascontiguousarray, loads, (float, int, float)))
    steps = len(loads.asked_w)
    by_train, by_substation = loads.asked_w.shape, (steps, len(substations_m))
    flow = Flow(*(np.empty(shape) for shape in (by_train, by_train, by_substation, by_substation, (steps,))))
    positions_m = np.hstack([loads.positions_m, np.broadcast_to(substations_m, by_substation)])
    orders = positions_m.argsort(kind="stable")  # a merge sort, which is quick on trains that follow each other
    solved = _solve(supply, substations_m, loads, orders, np.zeros(orders.shape[1] + 1, NODE), flow)
    if solved < steps:
        raise Overload(solved, int(np.where(loads.asked_w[solved] > 0, flow.train_v[solved], np.inf).argmin()))
    return flow
