"""Records that are kept as columns. As dictionaries they take kilobytes each, so only a few exist at a time."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

Record = dict[str, Any]
_AT_A_TIME = 1000


class Records:
    def __init__(self, columns: Mapping[str, Any]) -> None:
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
        return np.ma.masked_invalid(values).tolist()
    return [None if isinstance(value, float) and not math.isfinite(value) else value for value in values]
