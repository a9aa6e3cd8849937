"""The encodings of CIELAB in TIFF, to XYZ relative to D65."""

import numpy as np
from tifffile import PHOTOMETRIC, TiffPage

from ...colorimetry.cie import D50_XY, D65_XY, Chromaticity, xy_to_xyz
from ...utilities.planes import Array
from ..common.spaces import lab_as_xyz
from ..metadata.ifd import ICC_PROFILE, numbers
from .directories import PageTags
from .writers import has_imagemagicks_floats, is_from_libvips

WHITE_POINT, _DECODE = 318, 433
LAB_TAGS = {WHITE_POINT, _DECODE}
LAB_KINDS = (PHOTOMETRIC.CIELAB, PHOTOMETRIC.ICCLAB, PHOTOMETRIC.ITULAB)


def _white(page: TiffPage, tags: PageTags) -> Chromaticity:
    point = numbers(tags.values, WHITE_POINT)
    if len(point) == 2 and min(point) > 0 and sum(point) < 1:
        return point[0], point[1]
    if page.photometric != PHOTOMETRIC.CIELAB or tags.data(ICC_PROFILE)[16:20] == b"Lab ":
        return D50_XY
    # Photoshop's Lab is under D50 and has no floats. That of libvips and scikit-image is under D65.
    return D65_XY if page.sampleformat == 3 or is_from_libvips(tags) else D50_XY


class Lab:
    def __init__(self, page: TiffPage, tags: PageTags) -> None:
        self._kind, self._bits = page.photometric, page.bitspersample
        self.white = _white(page, tags)
        self._is_unit = has_imagemagicks_floats(tags)
        # RFC 3949: a* spans 170 with 0 at half the codes, and b* spans 200 with 0 at three eighths of them.
        share = 2**self._bits / (2**self._bits - 1)
        usual = [0, 100, -85 * share, 170 - 85 * share, -75 * share, 200 - 75 * share]
        stated = numbers(tags.values, _DECODE)
        self._ends = np.array(stated if len(stated) == 6 else usual, np.float32).reshape(3, 2)

    def to_xyz(self, stored: Array, divisor: Array | None) -> Array:
        """One sample a pixel is lightness alone. `divisor` is the alpha that the samples were multiplied by."""
        lab = self._values(stored.reshape(-1, stored.shape[2]).T)
        if divisor is not None:
            lab /= np.where(divisor > 0, divisor, 1).ravel()
        lab = np.pad(lab, ((0, 3 - len(lab)), (0, 0)))
        with np.errstate(over="ignore", invalid="ignore"):
            return lab_as_xyz(lab.T, xy_to_xyz(self.white)).reshape(*stored.shape[:2], 3)

    def _values(self, planes: Array) -> Array:
        if planes.dtype.kind == "f":
            with np.errstate(over="ignore"):
                lab = planes.astype(np.float32)
            if self._is_unit:  # ImageMagick's floats are the integer codes over their largest, so negatives wrap round
                lab[0] *= 100
                lab[1:] = (lab[1:] - (lab[1:] > 0.5)) * 255
            return lab
        codes, unit = planes.astype(f"u{planes.itemsize}"), 2 ** (self._bits - 8)
        lab = codes.astype(np.float32)
        if self._kind == PHOTOMETRIC.ITULAB:
            ends = self._ends[: len(lab)]
            return ends[:, :1] + lab * (np.diff(ends) / (2**self._bits - 1))
        if self._kind == PHOTOMETRIC.CIELAB:
            lab[0] *= 100 / (2**self._bits - 1)
            lab[1:] = codes[1:].astype(f"i{planes.itemsize}") / unit
        else:
            lab[0] *= 100 / (255 * unit)
            lab[1:] = lab[1:] / unit - 128
        return lab
