"""The codes of black and white (TIFF 6.0, sections 16 and 20), and YCbCr to RGB (section 21)."""

from collections.abc import Callable

import numpy as np

from ...utilities.planes import Array
from ...utilities.samples import full_range
from ..metadata.ifd import Directory, numbers

_DOT_RANGE, _LUMA_WEIGHTS, _BLACK_AND_WHITE = 336, 529, 532
LEVEL_TAGS = {_DOT_RANGE, _LUMA_WEIGHTS, _BLACK_AND_WHITE}
_BT601 = [0.299, 0.587, 0.114]


def stated_levels(tags: Directory, colours: int, bits: int, warn: Callable[[str], None]) -> Array | None:
    """The codes of 0 and 100% for each channel of grey, RGB or CMYK; None for the full range."""
    stated, top = numbers(tags, _DOT_RANGE if colours == 4 else _BLACK_AND_WHITE), 2**bits - 1
    ends = np.array(stated * colours if len(stated) == 2 else stated[: 2 * colours], np.float64)
    # Writers leave the default of YCbCr, or of another depth, in files that it does not describe.
    if not stated or (stated[0] == 0 and (len(ends) < 2 or ends[1] in (1, 255, 65535, top))):
        return None
    pairs = ends.reshape(-1, 2) if len(ends) == 2 * colours else np.zeros((1, 2))
    if all(0 <= black < top / 4 and top / 2 < white <= top for black, white in pairs):
        return pairs.T
    warn(f"its {'DotRange' if colours == 4 else 'ReferenceBlackWhite'} tag is ignored: it does not fit its samples")
    return None


class YCbCr:
    def __init__(self, tags: Directory, bits: int, warn: Callable[[str], None]) -> None:
        self._bits, top, middle = bits, 2**bits - 1, 2 ** (bits - 1)
        full = [0, top, middle, top, middle, top]
        self._weights = numbers(tags, _LUMA_WEIGHTS) or _BT601
        if len(self._weights) != 3 or not (min(self._weights) > 0 and abs(sum(self._weights) - 1) < 0.02):
            warn("its YCbCrCoefficients tag is ignored: it is damaged")
            self._weights = _BT601
        self._ends = ends = np.array(numbers(tags, _BLACK_AND_WHITE) or full)
        if len(ends) != 6 or not (ends[1::2] > ends[::2]).all() or not top / 2 < ends[1] <= top + 1:
            warn("its ReferenceBlackWhite tag is ignored: it does not fit its samples")
            self._ends = np.array(full)
        elif not ends[2::2].any():  # RGB's default, which old writers put here
            self._ends = np.array([*ends[:2], *full[2:]])
        self.is_narrow = bool(self._ends[1] < top - 1)
        self.is_as_in_jfif = not self.is_narrow and np.allclose(self._weights, _BT601, atol=0.002)

    def to_rgb(self, stored: Array) -> Array:
        """Narrow range gives floats, which keep what lies above white."""
        top, middle, ends, weights = 2**self._bits - 1, 2 ** (self._bits - 1), self._ends, self._weights
        scaled = (stored - ends[::2]) * (np.array([top, middle - 1, middle - 1]) / (ends[1::2] - ends[::2]))
        luma, cb, cr = np.moveaxis(scaled, 2, 0)
        red, blue = luma + cr * (2 - 2 * weights[0]), luma + cb * (2 - 2 * weights[2])
        rgb = np.stack([red, (luma - weights[0] * red - weights[2] * blue) / weights[1], blue], axis=2)
        if self.is_narrow:
            return (np.maximum(rgb, 0) / top).astype(np.float32)
        return full_range(np.rint(rgb).clip(0, top).astype(stored.dtype), self._bits)
