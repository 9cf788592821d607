"""Chen et al.'s Tables 3, 5 and 7, and their Figs. 7 to 12."""

from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from scripts.common import job
from scripts.results.tools import Metrics, pool, table
from trainctl.railway.units import KMH
from trainctl.readers.drives import Drive
from trainctl.tasks.curves.algorithms.grid import Grid
from trainctl.tasks.curves.screening import INDICES, indices, screen
from trainctl.tasks.figures import BLUE, GREY, figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Published(NamedTuple):
    """Gains are in %. Table 5 repeats its "before" as its "after", so its gains and its "after" come from the text."""

    times_s: tuple[float, float]
    energy_gain: float
    comfort_gain: float
    stop_accuracy_pct: float  # after screening, as is the next
    punctuality_pct: float


PAPER = {
    "short_3": Published((120.0, 200.5), 24.3, 25.0, 99.1, 92.8),
    "short_4": Published((120.5, 194.3), 26.1, 29.2, 99.2, 93.7),
    "short_5": Published((145.1, 241.9), 15.1, 31.3, 99.1, 93.2),
    "medium_3": Published((210.8, 393.3), 22.4, 31.2, 98.7, 92.9),
    "medium_4": Published((178.7, 251.9), 16.8, 24.3, 99.1, 92.2),
    "medium_5": Published((185.4, 273.7), 13.9, 29.1, 99.4, 93.5),
    "long_3": Published((215.9, 311.6), 14.8, 21.9, 98.5, 91.4),
    "long_4": Published((273.3, 412.2), 13.9, 31.7, 98.6, 92.9),
    "long_5": Published((280.5, 402.6), 13.6, 31.2, 99.1, 93.6),
}
VARIANTS = ("", "algo.time_step_s=0.1", "algo.min_stop_accuracy_pct=98.5")
DRAWN = 60


class Selection(NamedTuple):
    before: Metrics
    after: Metrics
    times_s: tuple[float, float]
    histogram: tuple[np.ndarray, np.ndarray]
    sample: list[Drive]
    selected: list[Drive]

    def gain(self, name: str) -> float:
        return 100 * (1 - self.after[name] / self.before[name])


def selection(words: str) -> Selection:
    prepared = job("experiment=curves_paper", *words.split())
    assert isinstance(prepared.algo, Grid)
    family = prepared.algo.family(prepared.problem)
    criteria = prepared.algo.criteria(prepared.problem, family)
    found = screen(family, criteria)
    values = indices(found.selected, criteria.due_s(found.selected))
    drawn = (numbers[:: len(numbers) // DRAWN + 1] for numbers in (found.sample, found.selected["number"]))
    after, histogram = {name: values[name].mean() for name in INDICES}, (found.steps_s, found.counts)
    return Selection(found.before, after, family.time_range_s, histogram, *([*map(family.sampled, n)] for n in drawn))


def _draw(fan: "Axes", times: "Axes", name: str, found: Selection) -> None:
    for drives, colour in ((found.sample, GREY), (found.selected, BLUE)):
        for drive in drives:
            fan.plot(drive.positions_m / 1000, drive.speeds_mps / KMH, color=colour, linewidth=0.4, alpha=0.5)
    fan.set(title=name, xlabel="position, km", ylabel="km/h")
    times.fill_between(found.histogram[0], found.histogram[1] / 1000, color=GREY, step="mid")
    times.set(xlabel="trip time, s", ylabel="1,000 curves")


def tables() -> dict[str, str]:
    results = {name: [*pool().map(selection, (f"section={name} {words}" for words in VARIANTS))] for name in PAPER}
    title = "A sample of all curves (grey), the best for each second (blue), and the trip times"
    with figure(Path("docs/chen.png"), title, (1.9, 1.3) * 3, columns=3) as panels:
        for index, (name, found) in enumerate(results.items()):
            place = index // 3 * 6 + index % 3
            _draw(panels[place], panels[place + 3], name, found[0])
    rows = []
    for (name, found), paper in zip(results.items(), PAPER.values(), strict=True):
        columns = [
            [paper.energy_gain, *(each.gain("energy_kj") for each in found)],
            [paper.comfort_gain, *(each.gain("comfort_mps2") for each in found)],
            [paper.stop_accuracy_pct, *(each.after["stop_accuracy_pct"] for each in found)],
            [paper.punctuality_pct, *(each.after["punctuality_pct"] for each in found)],
        ]
        cells = [f"**{theirs:.1f}** {' / '.join(f'{value:.1f}' for value in ours)}" for theirs, *ours in columns]
        times = "**{:.0f}–{:.0f}** {:.0f}–{:.0f}".format(*paper.times_s, *found[0].times_s)
        rows.append([f"`{name}`", times, *cells])
    header = ("", "Trip times, s", "Energy saved, %", "Comfort gained, %", "Stop accuracy, %", "Punctuality, %")
    return {"chen": table(header, rows)}
