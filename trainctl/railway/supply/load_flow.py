"""The load flow: the voltages and powers on a supply, for trains whose places and powers are given."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from trainctl.railway.arrays import Floats, Integers
from trainctl.railway.supply.elements import Supply
from trainctl.railway.supply.ladder import BOTH_TRACKS, NODE, solve_steps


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


@dataclass(frozen=True)
class Flow:
    """Each table has a row for each step, and a column for each train or each substation."""

    train_v: Floats
    burnt_w: Floats  # offered by a train, and not taken
    substation_v: Floats
    substation_w: Floats  # behind its resistance, so with its own loss; negative while it inverts
    loss_w: Floats  # in all conductors and substations together


def load_flow(supply: Supply, substations_m: Floats, loads: Loads) -> Flow:
    steps, trains = loads.asked_w.shape

    def with_substations(table: np.ndarray, values: Floats | float, kind: type) -> np.ndarray:
        whole: np.ndarray = np.empty((steps, trains + len(substations_m)), kind)
        whole[:, :trains], whole[:, trains:] = table, values
        return whole

    positions_m = with_substations(loads.positions_m, substations_m, float)
    tracks = with_substations(loads.tracks, BOTH_TRACKS, int)
    asked_w = with_substations(loads.asked_w, 0.0, float)
    voltages_v, currents_a, line_loss_w = np.empty_like(asked_w), np.empty_like(asked_w), np.zeros(steps)
    nodes, order = np.zeros(asked_w.shape[1] + 1, NODE), positions_m.argsort(axis=1)
    supply = Supply(*map(float, supply))  # whole numbers would compile the kernel anew
    solved = solve_steps(supply, nodes, order, positions_m, tracks, asked_w, voltages_v, currents_a, line_loss_w)
    if solved < steps:
        drawing_v = np.where(loads.asked_w[solved] > 0, voltages_v[solved, :trains], np.inf)
        raise Overload(solved, int(drawing_v.argmin()))

    train_v, substation_v, fed_a = voltages_v[:, :trains], voltages_v[:, trains:], -currents_a[:, trains:]
    own_loss_w = supply.source_ohm * fed_a**2
    return Flow(
        train_v=train_v,
        burnt_w=np.where(train_v > supply.taper_start_v, train_v * currents_a[:, :trains] - loads.asked_w, 0.0),
        substation_v=substation_v,
        substation_w=substation_v * fed_a + own_loss_w,
        loss_w=line_loss_w + own_loss_w.sum(axis=1),
    )
