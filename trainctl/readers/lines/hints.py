"""What the user says of a line's tables, by the keys of `section`."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Hints:
    columns: Mapping[str, str] | None = None
    position_unit: str | None = None
    gradient_unit: str | None = None
    named_stops: bool = True  # False passes over a column of stations in a lone table
    has_timetable: bool = False  # among the tables, to be read as such
    shares_columns: bool = False  # with a timetable, so that some of them may be absent here
    up: str | None = None
    line_speed_kmh: float | None = None
    stations_at: str | None = None
    category: str | None = None
