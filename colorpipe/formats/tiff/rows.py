"""The samples of a TIFF page as they are stored, a few rows at a time."""

import io
from collections.abc import Iterator
from typing import Any, BinaryIO

import imagecodecs
import numpy as np
from tifffile import COMPRESSION, PHOTOMETRIC, TIFF, TiffPage

from ...utilities.planes import Array
from ..bands import BAND_PIXELS, regroup, split_bands
from ..jpeg.decode import check_jpeg

JPEG_COMPRESSIONS = (COMPRESSION.OJPEG, COMPRESSION.JPEG)
_LOG_COMPRESSIONS = (COMPRESSION.SGILOG, COMPRESSION.SGILOG24)
_CUT_SHORT = "its pixel data is missing or cut short"
_YCBCR_SUBSAMPLING = 530


class StoredRows:
    """Raises ValueError at once if a strip or tile is absent or runs past the end of the file."""

    def __init__(self, file: BinaryIO, page: TiffPage) -> None:
        self._file, self._page = file, page
        self._width, self._height = page.imagewidth, page.imagelength
        self._planes = page.samplesperpixel if page.planarconfig == 2 else 1
        self._band_rows = max(1, BAND_PIXELS // self._width)
        self._segment_width = page.tilewidth if page.is_tiled else self._width
        self._segment_rows = page.tilelength if page.is_tiled else min(page.rowsperstrip, self._height)
        if self._segment_rows < 1:
            raise ValueError("its strips or tiles have no rows")
        self._across = -(-self._width // self._segment_width)
        self._down = -(-self._height // self._segment_rows)
        count, end = self._planes * self._across * self._down, file.seek(0, io.SEEK_END)
        self._places = list(zip(page.dataoffsets, page.databytecounts, strict=False))[:count]
        if len(self._places) < count or not all(0 < start < start + size <= end for start, size in self._places):
            raise ValueError(_CUT_SHORT)
        self._subsampling = (1, 1)
        if page.photometric == PHOTOMETRIC.YCBCR and page.compression not in JPEG_COMPRESSIONS:
            self._subsampling = page.tags.valueof(_YCBCR_SUBSAMPLING, (2, 2))
        is_plain = page.bitspersample == 8 and page.samplesperpixel == 3 and self._planes == page.predictor == 1
        if self._subsampling != (1, 1) and not (is_plain and set(self._subsampling) <= {1, 2, 4}):
            raise ValueError("its kind of subsampled YCbCr is not supported")

    def __iter__(self) -> Iterator[Array]:
        page = self._page
        if page.compression in _LOG_COMPRESSIONS:
            self._file.seek(0)
            return split_bands(imagecodecs.tiff_decode(self._file.read(), index=page.index))
        is_raw = page.compression == page.predictor == page.fillorder == 1 and self._subsampling == (1, 1)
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
        file: Any = self._file  # BinaryIO does not declare readinto
        while len(target):
            strip, skipped = divmod(top, self._segment_rows)
            start, size = self._places[plane * self._down + strip]
            part, skipped_bytes = target[: self._segment_rows - skipped], skipped * target.shape[1]
            file.seek(start + skipped_bytes)
            if skipped_bytes + part.size > size or file.readinto(part.data) != part.size:
                raise ValueError(_CUT_SHORT)
            target, top = target[len(part) :], top + len(part)

    def _segment_row(self, row: int) -> Array:
        """One strip or one row of tiles, of every plane."""
        rows = min(self._segment_rows, self._height - row * self._segment_rows)
        planes = []
        for plane in range(self._planes):
            first = (plane * self._down + row) * self._across
            parts = [self._segment(first + index, rows)[:rows] for index in range(self._across)]
            planes.append((parts[0] if len(parts) == 1 else np.concatenate(parts, axis=1))[:, : self._width])
        return planes[0] if len(planes) == 1 else np.concatenate(planes, axis=2)

    def _segment(self, index: int, rows: int) -> Array:
        page, (start, size) = self._page, self._places[index]
        self._file.seek(start)
        data = self._file.read(size)
        if self._subsampling != (1, 1):
            return self._upsample(data, rows)
        if page.compression == COMPRESSION.JPEG:
            check_jpeg(page.jpegtables[:-2] + data[2:] if page.jpegtables else data, self._segment_width)
        pixels = page.decode(data, index, jpegtables=page.jpegtables, jpegheader=page.jpegheader)[0]
        assert pixels is not None
        return pixels[0]

    def _upsample(self, data: bytes, rows: int) -> Array:
        """Subsampled YCbCr comes in units: a block of luma, and then one Cb and one Cr (TIFF 6.0, section 21)."""
        wide, high = self._subsampling
        shape = (-(-rows // high), -(-self._segment_width // wide), wide * high + 2)
        if self._page.fillorder == 2:
            data = bytes(imagecodecs.bitorder_decode(data))
        if self._page.compression != COMPRESSION.NONE:
            most = -(-self._segment_rows // high) * shape[1] * shape[2]
            data = TIFF.DECOMPRESSORS[self._page.compression](data, out=most)
        if len(data) < (size := shape[0] * shape[1] * shape[2]):
            raise ValueError(_CUT_SHORT)
        units = np.frombuffer(data, np.uint8, size).reshape(shape)
        luma = units[..., :-2].reshape(*shape[:2], high, wide).swapaxes(1, 2).reshape(shape[0] * high, -1, 1)
        return np.concatenate([luma, units[..., -2:].repeat(high, axis=0).repeat(wide, axis=1)], axis=2)
