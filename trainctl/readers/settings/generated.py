"""`section=generated`."""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

from trainctl.railway import generator
from trainctl.railway.line import Line
from trainctl.ranges import Range
from trainctl.readers.settings.sections import SectionSettings

KINDS = {
    "restricted": generator.restricted_section,
    "metro": generator.metro_section,
    "regional": generator.regional_section,
}


@dataclass(frozen=True, kw_only=True)
class GeneratedSection(SectionSettings):
    kind: Literal["restricted", "metro", "regional"]
    seed: Annotated[int, Range(0, 2**62)]

    @property
    def label(self) -> str:
        return f"{self.name} {self.kind} {self.seed}"

    def _read(self) -> Line:
        section = KINDS[self.kind](np.random.default_rng(self.seed))
        return Line(section, (0.0, section.length_m), ())
