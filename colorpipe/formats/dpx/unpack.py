"""From an image element's words to its samples."""

import io
from typing import BinaryIO

import numpy as np

from ...utilities.planes import Array
from ..common.header import CUT_SHORT, bytes_at
from .header import Element, Header

_PACKED, _PADDED_LOW, _PADDED_HIGH = range(3)  # the last two are the standard's methods A and B


class Unpacker:
    """Raises ValueError for an element that is stored in a way that is not supported, or is not all there."""

    def __init__(self, file: BinaryIO, header: Header, element: Element) -> None:
        self._file, self._header, self._element = file, header, element
        bits, layout = element.bits, element.layout
        self._is_packed = bits in (10, 12) and element.packing == _PACKED
        self._check()
        self._pixels = max(1, layout.count("Y"))  # in each group of samples
        self._count = -(-header.width // self._pixels) * len(layout)
        if bits == 10 and not self._is_packed:
            tight = -(-self._count // 3) * 4
        else:
            tight = -(-self._count * (16 if bits == 12 and not self._is_packed else bits) // 8)
        self._used = -(-tight // 4) * 4 if self._is_packed else tight
        # A line should end on a 32-bit word, but some programs run on. Only the file's size tells.
        room = file.seek(0, io.SEEK_END) - element.start
        self._stride = -(-tight // 4) * 4 + element.line_padding
        if self._stride * (header.height - 1) + self._used > room:
            self._stride = self._used
            if self._used * header.height != room:
                raise ValueError(CUT_SHORT)

    def _check(self) -> None:
        element, header = self._element, self._header
        if element.encoding == 1:
            raise ValueError("run-length encoded DPX is not supported")
        if element.bits not in (8, 10, 12, 16, 32, 64) or (element.is_signed and element.bits < 32):
            raise ValueError(f"DPX with {'signed ' * element.is_signed}{element.bits}-bit samples is not supported")
        if element.bits in (10, 12) and element.packing > _PADDED_HIGH:
            raise ValueError(f"DPX with packing {element.packing} is not supported")
        if not element.start:
            raise ValueError("its header does not say where its pixels are")
        if header.starts_high is not None and element.bits < 32 and (self._is_packed or element.bits != 10):
            usual = not self._is_packed and header.order == ">"
            if header.starts_high != usual:
                raise ValueError("HDR DPX with this datum mapping direction is not supported")

    def channels(self, top: int, rows: int) -> dict[str, Array]:
        """Each letter of the layout, at the picture's width."""
        layout, width = self._element.layout, self._header.width
        groups = self._samples(top, rows)[:, : self._count].reshape(rows, -1, len(layout))
        found = {}
        for letter in layout:
            plane = groups[..., [index for index, each in enumerate(layout) if each == letter]].reshape(rows, -1)
            found[letter] = (plane if layout.count(letter) == self._pixels else _doubled(plane))[:, :width]
        return found

    def _samples(self, top: int, rows: int) -> Array:
        element, order, size = self._element, self._header.order, self._stride * (rows - 1) + self._used
        data = bytes_at(self._file, element.start + top * self._stride, size)
        if len(data) < size:
            raise ValueError(CUT_SHORT)
        lines = np.ndarray((rows, self._used), np.uint8, data, strides=(self._stride, 1)).copy()
        if element.bits == 8:
            return lines
        if element.bits >= 32:
            with np.errstate(over="ignore", invalid="ignore"):
                return lines.view(f"{order}f{element.bits // 8}").astype(np.float32)
        if self._is_packed:  # one run of bits, from the low end of each word
            octets = lines.view(order + "u4").astype("<u4").view(np.uint8)
            first, shift = np.divmod(np.arange(self._count) * element.bits, 8)
            pairs = octets[:, first] | octets[:, first + 1].astype(np.uint16) << 8
            return pairs >> shift.astype(np.uint16) & (2**element.bits - 1)
        if element.bits == 10:
            # Grey runs from the low end of a word, and colour from the high end.
            starts_high = len(element.layout) > 1 if self._header.starts_high is None else self._header.starts_high
            words = lines.view(order + "u4") >> (2 if element.packing == _PADDED_LOW else 0)
            thirds = [(words >> shift).astype(np.uint16) for shift in ((20, 10, 0) if starts_high else (0, 10, 20))]
            return np.stack(thirds, axis=2).reshape(rows, -1) & 1023
        samples = lines.view(order + "u2").astype(np.uint16)
        return samples if element.bits == 16 else samples >> 4 if element.packing == _PADDED_LOW else samples & 4095


def _doubled(chroma: Array) -> Array:
    """Each sample lies on the first pixel of its pair; the second is halfway to the next."""
    following = np.concatenate([chroma[:, 1:], chroma[:, -1:]], axis=1)
    return np.stack([chroma, chroma / 2 + following / 2], axis=2).reshape(len(chroma), -1)
