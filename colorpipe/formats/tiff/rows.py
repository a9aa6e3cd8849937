"""The samples of a TIFF page as they are stored, a few rows at a time."""

import contextlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from tifffile import COMPRESSION, TiffPage

from ...utilities.planes import Array
from ..bands import BAND_PIXELS, regroup, split_bands
from ..metadata.ifd import Directory
from .old_jpeg import OldJpeg
from .places import CUT_SHORT, Places
from .segments import FAX_COMPRESSIONS, SegmentDecoder


class StoredRows:
    """Raises ValueError at once if a strip or tile is absent, or is uncompressed and too short."""

    def __init__(self, page: TiffPage, tags: Directory, places: Places, keeps_components: bool) -> None:
        self._page, self._places = page, places
        self._width, self._height = page.imagewidth, page.imagelength
        self._planes = page.samplesperpixel if page.planarconfig == 2 else 1
        self._band_rows = max(1, BAND_PIXELS // self._width)
        self._old_jpeg = OldJpeg(page, tags, places) if page.compression == COMPRESSION.OJPEG else None
        self._decode = SegmentDecoder(page, self._old_jpeg, keeps_components)
        self._across = -(-self._width // self._decode.width)
        self._down = -(-self._height // self._decode.rows)
        if self._old_jpeg and self._planes > 1:
            raise ValueError("old-style JPEG in separate planes is not supported")
        if not (self._old_jpeg and self._old_jpeg.is_whole):
            places.require(count := self._planes * self._across * self._down)
            self._sizes = [self._size(index) for index in range(count)]

    def _size(self, index: int) -> int:
        page, places, stated = self._page, self._places, self._places.stated(index)
        if page.compression == COMPRESSION.NONE:
            rows = min(self._decode.rows, self._height - index // self._across % self._down * self._decode.rows)
            needed = self._decode.size(self._decode.rows if page.is_tiled else rows)
            if stated >= needed:
                return needed
            if places.room(index) >= needed:
                places.report_wrong_counts()
                return needed
            if not (stated and page.is_tiled):  # some writers cut the tiles at the picture's edges
                raise ValueError(CUT_SHORT)
        elif not stated:
            if page.compression in FAX_COMPRESSIONS and places.may_be_cut(index):
                raise ValueError(CUT_SHORT)
            places.report_wrong_counts()
        return stated or places.room(index)

    def __iter__(self) -> Iterator[Array]:
        page = self._page
        if self._old_jpeg and self._old_jpeg.is_whole:
            return split_bands(self._decode.jpeg(*self._old_jpeg.whole())[: self._height, : self._width])
        is_raw = page.compression == page.predictor == page.fillorder == 1 and self._decode.subsampling == (1, 1)
        if is_raw and not page.is_tiled and page.bitspersample in (8, 16, 32, 64):
            return self._raw_bands()
        return regroup(map(self._segment_row, range(self._down)), self._band_rows)

    def _raw_bands(self) -> Iterator[Array]:
        """Uncompressed strips are read straight into the band, however long they are."""
        assert self._page.dtype is not None
        stored = self._page.dtype.newbyteorder(self._page.parent.byteorder)
        for top in range(0, self._height, self._band_rows):
            rows = min(self._band_rows, self._height - top)
            planes = np.empty((self._planes, rows, self._width, self._page.samplesperpixel // self._planes), stored)
            for index, plane in enumerate(planes):
                self._read_rows(plane.reshape(rows, -1).view(np.uint8), index, top)
            band = planes[0] if self._planes == 1 else np.concatenate(list(planes), axis=2)
            yield band.astype(stored.newbyteorder("="), copy=False)

    def _read_rows(self, target: Array, plane: int, top: int) -> None:
        file: Any = self._places.file  # BinaryIO does not declare readinto
        while len(target):
            strip, skipped = divmod(top, self._decode.rows)
            start = self._places.starts[plane * self._down + strip]
            part, skipped_bytes = target[: self._decode.rows - skipped], skipped * target.shape[1]
            file.seek(start + skipped_bytes)
            if file.readinto(part.data) != part.size:
                raise ValueError(CUT_SHORT)
            target, top = target[len(part) :], top + len(part)

    def _segment_row(self, row: int) -> Array:
        """One strip or one row of tiles, of every plane."""
        rows = min(self._decode.rows, self._height - row * self._decode.rows)
        planes = []
        for plane in range(self._planes):
            first = (plane * self._down + row) * self._across
            parts = [self._segment(first + index, rows)[:rows] for index in range(self._across)]
            planes.append((parts[0] if len(parts) == 1 else np.concatenate(parts, axis=1))[:, : self._width])
        return planes[0] if len(planes) == 1 else np.concatenate(planes, axis=2)

    def _segment(self, index: int, rows: int) -> Array:
        places, start, size = self._places, self._places.starts[index], self._sizes[index]
        if self._page.compression in FAX_COMPRESSIONS and places.room(index) > size + 1:
            stated, pixels = (self._decode(places.read(start, n), index, rows) for n in (size, places.room(index)))
            if not np.array_equal(stated, pixels):
                places.report_wrong_counts()
            return pixels
        try:
            return self._decode(places.read(start, size), index, rows)
        except (ValueError, RuntimeError, IndexError) as error:
            # The byte count may be what is wrong. The room may end in a byte that makes the next offset even.
            for other in (places.room(index), places.room(index) - 1):
                if other != size and self._page.compression != COMPRESSION.NONE:
                    with contextlib.suppress(ValueError, RuntimeError, IndexError):
                        pixels = self._decode(places.read(start, other), index, rows)
                        places.report_wrong_counts()
                        return pixels
            if places.may_be_cut(index):
                raise ValueError(CUT_SHORT) from error
            raise
