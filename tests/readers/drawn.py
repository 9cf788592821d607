"""Random lines, for tests that write them out and read them back."""

import itertools
from dataclasses import dataclass

from hypothesis import strategies as st

from trainctl.railway.section import Section, curves_from_radii


@dataclass
class Drawn:
    """Stretches from 0, each with its end, limit in km/h, gradient in ‰ and radius; the stops lie within."""

    stretches: list
    stops: tuple
    neutral: tuple

    @property
    def rows(self):
        starts = [0] + [stretch[0] for stretch in self.stretches]
        return [(start, *stretch) for start, stretch in zip(starts, self.stretches, strict=False)]

    def mirrored(self):
        end = self.stretches[-1][0]
        stretches = [(end - start, limit, -slope, radius) for start, _, limit, slope, radius in reversed(self.rows)]
        return Drawn(
            stretches, *(tuple(end - place for place in reversed(pair)) for pair in (self.stops, self.neutral))
        )

    def section(self):
        """Made without the code under test."""
        first, last = self.stops
        limits, slopes, radii = ([(row[0] - first, row[column]) for row in self.rows] for column in (2, 3, 4))
        return Section(
            "",
            last - first,
            tuple((start, limit / 3.6) for start, limit in limits),
            tuple(slopes),
            curves_from_radii(tuple(radii), self.stretches[-1][0] - first),
            neutral_sections_m=(tuple(place - first for place in self.neutral),) if self.neutral else (),
        )


@st.composite
def lines(draw):
    ends = itertools.accumulate(draw(st.lists(st.integers(150, 900), min_size=3, max_size=6)))
    values = st.tuples(
        st.integers(20, 160), st.integers(-250, 250).map(lambda x: x / 10), st.sampled_from([0, 0, 350, 2000])
    )
    stretches = [(end, *draw(values)) for end in ends]
    first, last = draw(st.integers(0, 170)), stretches[-1][0] - draw(st.integers(0, 170))
    return Drawn(stretches, (first, last), (first + 20, first + 20 + 2 * draw(st.integers(5, 40))))
