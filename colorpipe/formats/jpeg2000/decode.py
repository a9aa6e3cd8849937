"""A codestream's components, each at the picture's size and otherwise as stored.

The decoders are given no boxes: they would apply profiles and palettes in ways of their own.
"""

import io
import struct

import imagecodecs
import numpy as np

from ...utilities.planes import Array
from ..boxes import box
from .codestream import COMPONENTS_START, END, Codestream, Component


class Decoder:
    """Raises ValueError for subsampling that neither decoder reads."""

    def __init__(self, stream: Codestream, *, is_sycc: bool) -> None:
        self._stream = stream
        self._deepest = max(component.bits for component in stream.components)
        steps = [component.steps for component in stream.components]
        # Pillow upsamples any whole number of blocks, but gives 8 bits. imagecodecs keeps the depth, but upsamples
        # only three components of 4:2:2 or 4:2:0, which it takes for sYCC.
        suits_pillow = len(steps) in (3, 4) and not any(stream.width % x or stream.height % y for x, y in steps)
        is_usual = steps in ([(1, 1), (2, 1), (2, 1)], [(1, 1), (2, 2), (2, 2)])
        self.undoes_sycc = is_usual and is_sycc and not (suits_pillow and self._deepest <= 8)
        self._uses_pillow = stream.is_subsampled and not self.undoes_sycc
        if self._uses_pillow and not suits_pillow:
            ratios = ", ".join(f"{x}x{y}" for x, y in steps)
            raise ValueError(f"JPEG 2000 of this size with components subsampled by {ratios} is not supported")
        self.is_reduced = self._uses_pillow and self._deepest > 8
        self.bits = [8 if self.is_reduced else component.bits for component in stream.components]

    def decode(self, coded: memoryview) -> list[Array]:
        """Unsigned samples. Signed ones are raised by half their range, as viewers show them."""
        # imagecodecs takes only components of one type, so the header is made to say that they are.
        data, components = bytearray(coded) + END, self._stream.components
        data[COMPONENTS_START : COMPONENTS_START + 3 * len(components) : 3] = [self._deepest - 1] * len(components)
        try:
            pixels = self._by_pillow(data) if self._uses_pillow else imagecodecs.jpeg2k_decode(data, planar=False)
        except (imagecodecs.Jpeg2kError, OSError) as error:
            raise ValueError("its pixel data is damaged, or coded in a way that is not supported") from error
        planes = np.moveaxis(np.atleast_3d(pixels), 2, 0)
        if self.is_reduced or self.undoes_sycc:
            return list(planes)
        return [self._at_own_depth(plane, component) for plane, component in zip(planes, components, strict=True)]

    def _at_own_depth(self, plane: Array, component: Component) -> Array:
        """A greater stated depth only moves the middle of reversible samples (G.1.2), but scales others (E.1.1)."""
        if component.bits == self._deepest:
            return plane
        if component.is_reversible:
            samples = plane.astype(np.int32) - (2 ** (self._deepest - 1) - 2 ** (component.bits - 1))
        else:
            samples = np.rint(plane / 2 ** (self._deepest - component.bits))
        return samples.clip(0, 2**component.bits - 1).astype(plane.dtype)

    def _by_pillow(self, data: bytearray) -> Array:
        from PIL.Jpeg2KImagePlugin import Jpeg2KImageFile

        stream = self._stream
        header = struct.pack(">IIHBB2x", stream.height, stream.width, len(stream.components), self._deepest - 1, 7)
        as_srgb = box(b"colr", struct.pack(">B2xI", 1, 16))  # so that nothing is converted
        start = box(b"jP  ", b"\r\n\x87\n") + box(b"ftyp", b"jp2 \0\0\0\0jp2 ")
        file = io.BytesIO(start + box(b"jp2h", box(b"ihdr", header), as_srgb) + box(b"jp2c", bytes(data)))
        return np.asarray(Jpeg2KImageFile(file)) >> max(0, 8 - self._deepest)
