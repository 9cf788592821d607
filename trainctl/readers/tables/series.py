"""Several series in one table, such as the force curves of two voltages, and the columns that tell them apart."""

import itertools
from collections.abc import Iterable, Mapping

from trainctl.readers.tables.columns import Column


def _splits(column: Column, axis: Mapping[int, float]) -> bool:
    """Whether rows of different labels cover the same stretch of the axis. Labels that follow each other do not."""
    series: dict[str, list[float]] = {}
    for row, value in axis.items():
        series.setdefault(column.labels[row], []).append(value)
    spans = sorted((min(values), max(values)) for values in series.values() if min(values) < max(values))
    return 2 * len(series) <= len(axis) and any(first[1] > second[0] for first, second in itertools.pairwise(spans))


def series_columns(columns: Iterable[Column], axis: Mapping[int, float]) -> list[Column]:
    """Return those that split the rows into such series. `axis` is each row's speed or time."""
    return [column for column in columns if _splits(column, axis)]
