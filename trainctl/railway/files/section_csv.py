"""A section from a spreadsheet."""

from pathlib import Path

from trainctl.railway.files.table import Table, read_table
from trainctl.railway.section import (
    Line,
    Section,
    Steps,
    curves_from_radii,
    gradient_fault,
    length_fault,
    limit_fault,
    radius_fault,
)
from trainctl.railway.units import KMH

COLUMNS = ("position_m", "speed_limit_kmh", "gradient_permille", "curve_radius_m")
STRAIGHT = ("inf", "infinity", "∞", "straight")


def _steps(table: Table, positions: list[float], name: str, unit: float = 1.0) -> Steps:
    """An empty cell keeps the value above it, or 0 in the first row."""
    steps: list[tuple[float, float]] = []
    for position, value in zip(positions[:-1], table.columns.get(name, [None]), strict=False):
        if not steps or (value is not None and value * unit != steps[-1][1]):
            steps.append((position, (value or 0.0) * unit))
    return tuple(steps)


def read_section_csv(path: Path) -> Line:
    table = read_table(path, "position_m", COLUMNS, STRAIGHT)
    positions = table.increasing("position_m")
    if positions[0] != 0:
        raise table.error(0, f"the first position_m is {positions[0]:.10g}. Count positions from 0 at the start")
    if fault := length_fault(positions[-1]):
        raise table.error(-1, fault)
    if table.columns.get("speed_limit_kmh", [None])[0] is None:
        raise table.error(0, "the first row has no speed_limit_kmh. Add that column, with the limit at the start")
    table.columns["speed_limit_kmh"][-1] = None  # nothing follows the last row, and people often put 0 there
    table.check("speed_limit_kmh", limit_fault)
    table.check("gradient_permille", gradient_fault)
    table.check("curve_radius_m", radius_fault)
    section = Section(
        path.stem,
        positions[-1],
        _steps(table, positions, "speed_limit_kmh", KMH),
        _steps(table, positions, "gradient_permille"),
        curves_from_radii(_steps(table, positions, "curve_radius_m"), positions[-1]),
    )
    return Line(section, (0.0, section.length_m))
