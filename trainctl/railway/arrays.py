"""Array types, and the records that kernels read by field."""

from typing import TYPE_CHECKING, Annotated, Any, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]
Integers = NDArray[np.integer]
Mask = NDArray[np.bool_]
Records = NDArray[np.void]


class Record:
    """Declares the fields of a structured array's element; it is never instantiated.

    Kernels read a field as an attribute, and plain Python by its name in brackets.
    """

    if TYPE_CHECKING:

        def __getitem__(self, name: str) -> Any: ...

        def __setitem__(self, name: str, value: Any) -> None: ...


def dtype_of(record: type[Record]) -> np.dtype[np.void]:
    """A field is a float, int or bool, another record, or `Annotated[Floats, length]`."""

    def field(kind: Any) -> Any:
        if get_origin(kind) is Annotated:
            array, *shape = get_args(kind)
            return np.float32 if array == NDArray[np.float32] else np.float64, tuple(shape)
        return dtype_of(kind) if issubclass(kind, Record) else kind

    hints = get_type_hints(record, include_extras=True)
    return np.dtype([(name, field(kind)) for name, kind in hints.items()], align=True)


def by_attribute(records: Any) -> Any:
    """The same record or array of records, with its fields as attributes, as kernels name them."""
    return np.asarray(records).view(np.recarray)[()]


def restore_records(records: Records, fields: dict[str, Any]) -> None:
    """Fill a structured array from the nested dict of its fields that a checkpoint holds.

    A field that the checkpoint lacks keeps its value, and one that the record has lost is passed over.
    """
    for name, values in fields.items():
        if name not in (records.dtype.names or ()):
            continue
        if isinstance(values, dict):
            restore_records(records[name], values)
        else:
            records[name] = values


def stretches(inside: Mask) -> list[tuple[int, int]]:
    """The first index of each run of True, and the one after its last."""
    changes = np.flatnonzero(np.diff(inside, prepend=False, append=False)).tolist()
    return list(zip(changes[::2], changes[1::2], strict=True))
