"""The samples of a document's merged picture, which are stored one whole channel after another."""

import contextlib
import io
import itertools
import zlib
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import BinaryIO

import imagecodecs
import numpy as np

from ...utilities.planes import Array
from ..bands import BAND_PIXELS
from ..common.header import CUT_SHORT, bytes_at
from .document import Document

_RAW, _RUNS, _ZIP, _PREDICTED_ZIP = range(4)
_DAMAGED = "its pixel data is damaged"


class Merged:
    """Reads the first `channels` channels, and leaves the rest alone."""

    def __init__(self, file: BinaryIO, document: Document, channels: int, warn: Callable[[str], None]) -> None:
        self._file, self._document, self._channels, self._warn = file, document, channels, warn
        self._start = document.merged_start + 2
        self._compression = int.from_bytes(bytes_at(file, document.merged_start, 2))
        self._row_bytes = (document.width * document.bits + 7) // 8
        self._unpacked: Array | None = None  # every row, where they cannot be found one by one
        if self._compression > _PREDICTED_ZIP:
            raise ValueError(f"its merged picture has the unknown compression {self._compression}")
        if self._start >= file.seek(0, io.SEEK_END):
            raise ValueError("its merged picture is missing or cut short")
        self.is_streamed = self._compression in (_RAW, _RUNS)

    def bands(self) -> Iterator[Array]:
        """Native uint8, uint16 or float32; of a bitmap, 0 and 1."""
        width, height = self._document.width, self._document.height
        step = max(1, BAND_PIXELS // width)
        for top in range(0, height, step):
            rows = min(step, height - top)
            planes = [self._samples(self._rows(channel * height + top, rows)) for channel in range(self._channels)]
            yield np.stack(planes, axis=2)

    def _samples(self, rows: Array) -> Array:
        bits, is_predicted = self._document.bits, self._compression == _PREDICTED_ZIP
        if bits == 1:
            return np.unpackbits(rows, axis=1, count=self._document.width)
        if bits == 32:
            if is_predicted:  # each row holds its samples' first bytes, then their second, and so on
                rows = rows.cumsum(axis=1, dtype=np.uint8).reshape(len(rows), 4, -1).swapaxes(1, 2)
            return np.ascontiguousarray(rows).reshape(len(rows), -1).view(">f4").astype(np.float32)
        samples = rows.view(">u2").astype(np.uint16) if bits == 16 else rows
        return samples.cumsum(axis=1, dtype=samples.dtype) if is_predicted else samples

    def _rows(self, first: int, count: int) -> Array:
        if self._compression == _RAW:
            return self._shaped(
                bytes_at(self._file, self._start + first * self._row_bytes, count * self._row_bytes), count
            )
        if self._unpacked is None:
            if self._compression == _RUNS and (rows := self._counted_runs(first, count)):
                return self._shaped(rows, count)
            data = self._uncounted_runs() if self._compression == _RUNS else self._inflated()
            self._unpacked = self._shaped(data, self._channels * self._document.height)
        return self._unpacked[first : first + count]

    def _shaped(self, data: bytes, rows: int) -> Array:
        if len(data) < rows * self._row_bytes:
            raise ValueError(CUT_SHORT)
        return np.frombuffer(data, np.uint8, rows * self._row_bytes).reshape(rows, -1)

    @cached_property
    def _row_starts(self) -> Array:
        word = 4 if self._document.is_large else 2
        size = word * self._document.channels * self._document.height
        if len(counts := bytes_at(self._file, self._start, size)) < size:
            raise ValueError(CUT_SHORT)
        return self._start + size + np.append(0, np.frombuffer(counts, f">u{word}").cumsum(dtype=np.int64))

    def _counted_runs(self, first: int, count: int) -> bytes | None:
        """None if a row's bytes do not give one row."""
        starts = self._row_starts[first : first + count + 1].tolist()
        data, rows = bytes_at(self._file, starts[0], starts[-1] - starts[0]), []
        for start, end in itertools.pairwise(starts):
            rows.append(_unpack_runs(data[start - starts[0] : end - starts[0]]))
            if len(rows[-1]) != self._row_bytes:
                return None
        return b"".join(rows)

    def _uncounted_runs(self) -> bytes:
        data = _unpack_runs(bytes_at(self._file, int(self._row_starts[0])))
        if len(data) != self._row_bytes * (len(self._row_starts) - 1):
            raise ValueError(CUT_SHORT if self._row_starts[-1] > self._file.seek(0, io.SEEK_END) else _DAMAGED)
        self._warn("the byte counts of its rows are wrong, and are ignored")
        return data

    def _inflated(self) -> bytes:
        size = self._row_bytes * self._document.height * self._document.channels
        inflater = zlib.decompressobj()
        try:
            data = inflater.decompress(bytes_at(self._file, self._start), size + 1)  # one more reaches the checksum
        except zlib.error as error:
            raise ValueError(_DAMAGED) from error
        if len(data) > size:
            raise ValueError(_DAMAGED)
        return data


def _unpack_runs(data: bytes) -> bytes:
    with contextlib.suppress(imagecodecs.PackbitsError):
        return bytes(imagecodecs.packbits_decode(data)) if data else b""
    return b""
