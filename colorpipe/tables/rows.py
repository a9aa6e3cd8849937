"""A table's lines and cells, without the memory that a string for each cell would take."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

_LONGEST_PREAMBLE = 20_000
_BETWEEN_CELLS = "\0"  # no text file has one


def lines_of(text: str) -> Iterator[str]:
    """With their line ends. io.StringIO would copy the text at four bytes a character."""
    return (line[0] for line in re.finditer(r"[^\n]*\n|[^\n]+", text))


def preamble_of(text: str, line: int) -> str:
    """What stands above a line."""
    return "".join(islice(lines_of(text[:_LONGEST_PREAMBLE]), line - 1))


class Rows:
    """Like a list of lists of cells."""

    def __init__(self) -> None:
        self._packed: list[str] = []

    def append(self, cells: Sequence[str]) -> None:
        self._packed.append(_BETWEEN_CELLS.join(cells))

    def pop(self) -> None:
        self._packed.pop()

    def keep_columns(self, indices: Sequence[int]) -> None:
        for row, cells in enumerate(self):
            self._packed[row] = _BETWEEN_CELLS.join(cells[index] for index in indices)

    def column(self, index: int) -> Iterator[str]:
        return (packed.split(_BETWEEN_CELLS, index + 1)[index] for packed in self._packed)

    def have(self, character: str) -> bool:
        return any(character in packed for packed in self._packed)

    def __len__(self) -> int:
        return len(self._packed)

    def __getitem__(self, row: int) -> list[str]:
        return self._packed[row].split(_BETWEEN_CELLS)

    def __iter__(self) -> Iterator[list[str]]:
        return (packed.split(_BETWEEN_CELLS) for packed in self._packed)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, (Rows, list)) and list(self) == list(other)
