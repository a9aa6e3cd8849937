"""Records that are kept as columns. As dictionaries they take kilobytes each, so only a few exist at a time."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np

Record = dict[str, Any]
_AT_A_TIME = 1000
_TILE = 1 << 13  # colours at a time, for steps that need much memory for each


class Records:
    def __init__(self, columns: dict[str, Any]) -> None:
        """Each column is a list, an array with a row for each record, or more Records."""
        self.columns = columns

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def part(self, rows: slice) -> list[Record]:
        lists = [_values(column, rows) for column in self.columns.values()]
        return [dict(zip(self.columns, row, strict=True)) for row in zip(*lists, strict=True)]

    def parts(self) -> Iterator[list[Record]]:
        return (self.part(slice(start, start + _AT_A_TIME)) for start in range(0, len(self), _AT_A_TIME))

    def __iter__(self) -> Iterator[Record]:
        return (record for part in self.parts() for record in part)


def _values(column: Any, rows: slice) -> list[Any]:
    """With None where a formula has no answer, as some have none for black."""
    if isinstance(column, Records):
        return column.part(rows)
    values = column[rows]
    if isinstance(values, np.ndarray):
        return (np.ma.masked_invalid(values) if values.dtype.kind == "f" else values).tolist()
    return [None if isinstance(value, float) and not math.isfinite(value) else value for value in values]


def in_tiles(count: int, make: Callable[[slice], Records]) -> Records:
    """Records of arrays, made a tile at a time. The last takes the remainder too: a lone colour rounds differently."""
    whole = Records({})
    for start, end in pairwise([*range(0, max(count - _TILE + 1, 1), _TILE), count]):
        _fill(whole, count, slice(start, end), make(slice(start, end)))
    return whole


def _fill(whole: Records, count: int, rows: slice, part: Records) -> None:
    for key, column in part.columns.items():
        if isinstance(column, Records):
            _fill(whole.columns.setdefault(key, Records({})), count, rows, column)
            continue
        if key not in whole.columns:
            whole.columns[key] = np.empty((count, *column.shape[1:]), column.dtype)
        whole.columns[key][rows] = column
