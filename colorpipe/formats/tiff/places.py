"""Where a page's strips or tiles lie. Their byte counts may be wrong; what follows each in the file limits it."""

import io
from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import BinaryIO

from tifffile import TiffPage

CUT_SHORT = "its pixel data is missing or cut short"
_OFFSET_TAGS, _COUNT_TAGS = (324, 273, 513), (325, 279, 514)  # of tiles, strips and old-style JPEG


def _first_of(page: TiffPage, tags: Sequence[int]) -> tuple[int, ...]:
    found = next((value for tag in tags if (value := page.tags.valueof(tag)) is not None), ())
    if isinstance(found, str):
        return ()
    return (found,) if isinstance(found, int) else tuple(map(int, found))


class Places:
    def __init__(self, file: BinaryIO, page: TiffPage, pages: list[TiffPage], warn: Callable[[str], None]) -> None:
        self.file, self.end = file, file.seek(0, io.SEEK_END)
        self.starts, self._counts = _first_of(page, _OFFSET_TAGS), _first_of(page, _COUNT_TAGS)
        self._pages, self._warn = pages, warn

    @cached_property
    def _borders(self) -> list[int]:
        borders = {self.end}
        for page in self._pages:
            borders |= {page.offset, *_first_of(page, _OFFSET_TAGS), *(tag.valueoffset for tag in page.tags)}
        return sorted(border for border in borders if border <= self.end)

    def require(self, count: int) -> None:
        if len(self.starts) < count or not all(0 < start < self.end for start in self.starts[:count]):
            raise ValueError(CUT_SHORT)

    def stated(self, index: int) -> int:
        """The byte count, or 0 if there is none that the file can hold."""
        count = self._counts[index] if index < len(self._counts) else 0
        return count if 0 < count <= self.end - self.starts[index] else 0

    def room(self, index: int) -> int:
        """The bytes up to whatever comes next in the file."""
        return self._borders[bisect_right(self._borders, self.starts[index])] - self.starts[index]

    def may_be_cut(self, index: int) -> bool:
        """Its byte count runs past the end of the file, and nothing else lies between."""
        start, count = self.starts[index], self._counts[index] if index < len(self._counts) else 0
        return start + count > self.end == start + self.room(index)

    def read(self, start: int, size: int) -> bytes:
        self.file.seek(start)
        return self.file.read(max(0, min(size, self.end - start)))

    def report_wrong_counts(self) -> None:
        self._warn("its byte counts are wrong or missing; every pixel is there")
