"""A table's lines and cells, without the memory that a string for each cell would take."""

import re
import zlib
from collections.abc import Iterator, Sequence
from itertools import islice

_LONGEST_PREAMBLE = 20_000
_BETWEEN_CELLS, _BETWEEN_ROWS = "\0", "\r"  # decoded text has neither
_BLOCK = 1000  # rows


def lines_of(text: str) -> Iterator[str]:
    """With their line ends. io.StringIO would copy the text at four bytes a character."""
    return (line[0] for line in re.finditer(r"[^\n]*\n|[^\n]+", text))


def preamble_of(text: str, line: int) -> str:
    """What stands above a line."""
    return "".join(islice(lines_of(text[:_LONGEST_PREAMBLE]), line - 1))


class Rows:
    """Like a list of lists of cells. Each full block of rows is kept as one compressed string."""

    def __init__(self) -> None:
        self._blocks: list[bytes] = []
        self._last: list[str] = []

    def append(self, cells: Sequence[str]) -> None:
        if len(self._last) == _BLOCK:
            self._blocks.append(zlib.compress(_BETWEEN_ROWS.join(self._last).encode(), 1))
            self._last = []
        self._last.append(_BETWEEN_CELLS.join(cells))

    def drop_last(self) -> None:
        """Undo the last `append`."""
        self._last.pop()

    def _block(self, number: int) -> list[str]:
        if number == len(self._blocks):
            return self._last
        return zlib.decompress(self._blocks[number]).decode().split(_BETWEEN_ROWS)

    def _joined(self) -> Iterator[str]:
        return (row for number in range(len(self._blocks) + 1) for row in self._block(number))

    def only_columns(self, indices: Sequence[int]) -> "Rows":
        kept = Rows()
        for cells in self:
            kept.append([cells[index] for index in indices])
        return kept

    def column(self, index: int) -> Iterator[str]:
        return (row.split(_BETWEEN_CELLS, index + 1)[index] for row in self._joined())

    def have(self, character: str) -> bool:
        return any(character in row for row in self._joined())

    def __len__(self) -> int:
        return _BLOCK * len(self._blocks) + len(self._last)

    def __getitem__(self, row: int) -> list[str]:
        number, place = divmod(range(len(self))[row], _BLOCK)
        return self._block(number)[place].split(_BETWEEN_CELLS)

    def __iter__(self) -> Iterator[list[str]]:
        return (row.split(_BETWEEN_CELLS) for row in self._joined())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, (Rows, list)) and list(self) == list(other)
