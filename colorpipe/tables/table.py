"""A table's cells as text, and as numbers on request."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..errors import FileError
from .headings import find_bands, find_columns

_NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?", re.ASCII)
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_GROUPED = re.compile(r"[-+]?\d{1,3}(?:[.,' \u202f\u2019]\d{3})+(?:[.,]\d+)?", re.ASCII)


@dataclass(frozen=True)
class Table:
    name: str
    columns: list[str]
    rows: list[list[str]]
    lines: list[int]
    keywords: dict[str, str] = field(default_factory=dict)
    is_cgats: bool = False

    def line_of(self, row: int) -> int:
        """The line of the file, from 1, where a row begins."""
        return self.lines[row]

    def find(self, kind: str) -> list[int] | None:
        """The columns of "rgb", "xyz", "lab", "cmyk" or "gray", in that order of channels."""
        try:
            return find_columns(self.columns, kind)
        except ValueError as error:
            raise FileError(f"{self.name}: {error}") from error

    def spectral(self) -> tuple[list[int], list[float]] | None:
        """The spectral columns and their wavelengths in nm, rising."""
        try:
            return find_bands(self.columns)
        except ValueError as error:
            raise FileError(f"{self.name}: {error}") from error

    def numbers(self, indices: Sequence[int]) -> NDArray[np.float64]:
        """Those columns as finite numbers, of shape (rows, columns)."""
        result = np.empty((len(self.rows), len(indices)))
        for row, cells in enumerate(self.rows):
            for place, index in enumerate(indices):
                try:
                    result[row, place] = self._number(cells[index])
                except ValueError as error:
                    where = f"line {self.line_of(row)}, column {self.columns[index][:40] or index + 1}"
                    raise FileError(f"{self.name}: {where}: {error}") from error
        return result

    @cached_property
    def _decimal_marks(self) -> set[str]:
        """The marks that some cell uses in a way that no thousands separator is used."""
        cells = (cell for row in self.rows for cell in row if len(cell) < 40)
        sure = (cell for cell in cells if _NUMBER.fullmatch(cell) and not _MAYBE_THOUSANDS.fullmatch(cell))
        return {mark for cell in sure for mark in ".," if mark in cell}

    def _is_ambiguous(self, mark: str) -> bool:
        """A comma is decimal only on the table's own evidence; a point is, unless commas are."""
        return self._decimal_marks != {","} if mark == "," else self._decimal_marks == {","}

    def _number(self, cell: str) -> float:
        text = cell.replace("−", "-")
        if not text:
            raise ValueError("is empty; fill it in or remove the row")
        if len(text) > 400:
            raise ValueError(f"'{cell[:40]}...' is not a number")
        is_number, doubt = _NUMBER.fullmatch(text), _MAYBE_THOUSANDS.fullmatch(text)
        if self._is_ambiguous(doubt[1]) if doubt else not is_number and _GROUPED.fullmatch(text):
            raise ValueError(f"'{cell}' is ambiguous; leave out thousands separators, and use a point for decimals")
        if not is_number:
            raise ValueError(f"'{cell[:40]}' is not a number")
        value = float(text.replace(",", "."))
        if not math.isfinite(value):
            raise ValueError(f"'{cell[:40]}' is too large")
        return value
