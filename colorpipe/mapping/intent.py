"""The plain ICC conversion, in place of the match and its mappings.

Little CMS takes the side of a device with a CLUT. Any other, which may be HDR or have no profile, is converted here
to or from the connection space, where a profile for XYZ stands in for it.
"""

from functools import cache

import numpy as np

from ..colorimetry.cie import ICC_WHITE, bradford
from ..devices.icc.little_cms import ABSOLUTE, PERCEPTUAL, SATURATION, codes_of, convert, values_of
from ..devices.icc.read import media_white
from ..devices.icc.write import VERSION_2, assemble, fixed, tag
from ..devices.light import Light
from ..utilities.planes import Array, column, transform
from ..utilities.samples import as_floats
from . import ICC_INTENTS


@cache
def _stand_in() -> bytes:
    """A display whose three linear channels are X, Y and Z, each 1 at white."""
    tags = {b"wtpt": tag(b"XYZ ", fixed(ICC_WHITE))}
    for letter, colorant in zip((b"r", b"g", b"b"), np.diag(ICC_WHITE), strict=True):
        tags |= {letter + b"XYZ": tag(b"XYZ ", fixed(colorant)), letter + b"TRC": tag(b"curv", bytes(4))}
    return assemble(VERSION_2, b"mntr", b"RGB ", b"XYZ ", tags)


class _Side:
    """Between a device's light and the stand-in's values."""

    def __init__(self, light: Light, intent: int, bpc: bool) -> None:
        self._black = light.black_point if bpc else light.veil
        adaptation = bradford(light.white, ICC_WHITE)
        scale = 1 / (ICC_WHITE - adaptation @ self._black)
        if intent == ABSOLUTE:
            scale *= media_white(light.device.icc) / ICC_WHITE
        self._matrix = scale[:, None] * adaptation
        self.clut = light.device.icc if light.device.is_clut else None

    def connect(self, xyz: Array) -> Array:
        return transform(self._matrix, xyz - column(self._black, xyz))

    def show(self, values: Array) -> Array:
        return transform(np.linalg.inv(self._matrix), values) + column(self._black, values)


class IccConversion:
    def __init__(self, source: Light, destination: Light, intent: str, *, bpc: bool, clips: bool) -> None:
        self._intent, self._clips = ICC_INTENTS.index(intent), clips
        # As in Little CMS: version 4 has a perceptual black of its own. Its built-in profiles are version 4.
        is_version_4 = destination.device.icc is None or destination.device.icc[8] >= 4
        self.bpc = self._intent != ABSOLUTE and (bpc or (is_version_4 and self._intent in (PERCEPTUAL, SATURATION)))
        self._source, self._destination = source, destination
        self._here, self._there = (_Side(light, self._intent, self.bpc) for light in (source, destination))

    def _read(self, xyz: Array | None, code: Array | None) -> tuple[Array, bytes]:
        """Values, and the profile that they are in. One of the two arguments is enough."""
        clut = self._here.clut
        if code is None and clut and self._source.device.can_be_written and self._intent in (PERCEPTUAL, SATURATION):
            code = self._source.encode(np.asarray(xyz))  # these intents have CLUTs of their own, which take code values
        if clut and code is not None:
            return values_of(clut, np.nan_to_num(as_floats(code))), clut
        return self._here.connect(self._source.decode(np.asarray(code)) if xyz is None else xyz), _stand_in()

    def _asked(self, values: Array, profile: bytes) -> Array:
        if profile != _stand_in():
            values = convert(values, profile, _stand_in(), self._intent, bpc=self.bpc)
        return self._there.show(values)

    def match(self, xyz: Array, code: Array | None) -> Array:
        """What the intent asks of the destination, apart from whatever its CLUT adds."""
        return self._asked(*self._read(xyz, code))

    def __call__(self, xyz: Array | None, code: Array | None) -> Array:
        values, profile = self._read(xyz, code)
        if not (clut := self._there.clut):
            return self._destination.encode(self._asked(values, profile), clip=self._clips)
        values = values.clip(0) if profile == _stand_in() else values
        return codes_of(clut, convert(values, profile, clut, self._intent, bpc=self.bpc))
