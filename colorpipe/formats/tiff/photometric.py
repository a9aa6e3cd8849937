"""What a TIFF page's stored samples mean: from its photometric interpretation to grey, RGB, CMYK or XYZ."""

import numpy as np
from tifffile import EXTRASAMPLE, PHOTOMETRIC, SAMPLEFORMAT, TiffPage

from ...colorimetry.cie import D50_XY, D65, bradford, lab_to_xyz, xy_to_xyz
from ...utilities.planes import Array, transform
from ...utilities.samples import full_range
from ..metadata.ifd import Directory, numbers
from ..picture import Alpha
from .rows import JPEG_COMPRESSIONS

WHITE_POINT, _COLOR_MAP, _INK_SET, _LUMA_WEIGHTS, _BLACK_AND_WHITE = 318, 320, 332, 529, 532
SAMPLE_TAGS = frozenset({WHITE_POINT, _COLOR_MAP, _INK_SET, _LUMA_WEIGHTS, _BLACK_AND_WHITE})

_LAB = (PHOTOMETRIC.CIELAB, PHOTOMETRIC.ICCLAB)
_LOG = (PHOTOMETRIC.LOGL, PHOTOMETRIC.LOGLUV)
_COLOUR_SAMPLES: dict[int, int] = {
    **dict.fromkeys((PHOTOMETRIC.MINISWHITE, PHOTOMETRIC.MINISBLACK, PHOTOMETRIC.PALETTE, PHOTOMETRIC.LOGL), 1),
    **dict.fromkeys((PHOTOMETRIC.RGB, PHOTOMETRIC.YCBCR, PHOTOMETRIC.LOGLUV, *_LAB), 3),
    PHOTOMETRIC.SEPARATED: 4,
}
_ALPHAS: dict[int, Alpha] = {EXTRASAMPLE.ASSOCALPHA: Alpha.PREMULTIPLIED, EXTRASAMPLE.UNASSALPHA: Alpha.STRAIGHT}


class Samples:
    """Raises ValueError for a page whose samples are not understood."""

    def __init__(self, page: TiffPage, tags: Directory) -> None:
        self._kind, self._bits, self._tags = page.photometric, page.bitspersample, tags
        self._colours = _COLOUR_SAMPLES.get(self._kind, 0)
        self.warnings: list[str] = []
        self._check(page)
        self.channels = 3 if self._kind == PHOTOMETRIC.PALETTE else self._colours
        self.is_lab, self.is_log = self._kind in _LAB, self._kind in _LOG
        self._find_alpha(page)
        # libjpeg converts to RGB itself, but only if it is given the three channels together and no others.
        if self._kind == PHOTOMETRIC.YCBCR and page.compression in JPEG_COMPRESSIONS:
            if page.planarconfig == 1 and page.samplesperpixel > 3:
                raise ValueError("JPEG-compressed YCbCr with extra channels is not supported")
            self._kind = PHOTOMETRIC.RGB if page.planarconfig == 1 else self._kind
        if self.is_log or page.sampleformat == SAMPLEFORMAT.IEEEFP:
            self.depth = "half" if self._bits == 16 and not self.is_log else "float"
        else:
            self.depth = "8" if self._bits <= 8 else "16"
        if self._kind == PHOTOMETRIC.PALETTE:
            self._palette = self._read_palette()
            self.depth = "8" if self._palette.dtype == np.uint8 else "16"
        if page.sampleformat == SAMPLEFORMAT.INT and not (self.is_lab or self.is_log):
            self.warnings.append("its samples are signed integers; negative ones are read as zero")

    def _check(self, page: TiffPage) -> None:
        name = getattr(self._kind, "name", self._kind)
        if not self._colours or page.samplesperpixel < self._colours:
            raise ValueError(f"photometric interpretation {name} with {page.samplesperpixel} samples is not supported")
        if self._kind == PHOTOMETRIC.SEPARATED and numbers(self._tags, _INK_SET) not in ([], [1]):
            raise ValueError("its inks are not CMYK")
        if page.imagedepth != 1:
            raise ValueError("it is a volume, not a picture")
        if page.dtype is None or page.dtype.kind not in "buif" or not isinstance(self._bits, int):
            raise ValueError(f"samples of format {int(page.sampleformat)} with {self._bits} bits are not supported")
        needs_bytes = self._kind in (*_LAB, PHOTOMETRIC.YCBCR) and page.compression not in JPEG_COMPRESSIONS
        if needs_bytes and (page.dtype.kind == "f" or self._bits not in (8, 16)):
            raise ValueError(f"{name} is supported only as 8-bit or 16-bit integers")

    def _find_alpha(self, page: TiffPage) -> None:
        count = page.samplesperpixel - self._colours
        # One sample more than the colours, with no word on it, is alpha by common practice.
        extras = page.extrasamples[:count] or ((EXTRASAMPLE.UNASSALPHA,) if count == 1 else ())
        index = next((index for index, extra in enumerate(extras) if extra in _ALPHAS), None)
        self.alpha = Alpha.NONE if index is None else _ALPHAS[extras[index]]
        self._alpha_sample = self._colours + (index or 0)
        if self.alpha is Alpha.PREMULTIPLIED and self._kind in (*_LAB, PHOTOMETRIC.MINISWHITE):
            raise ValueError("associated alpha is not supported with Lab or with white as zero")
        if dropped := count - (index is not None):
            self.warnings.append(f"{dropped} extra {'channel is' if dropped == 1 else 'channels are'} dropped")

    def _read_palette(self) -> Array:
        entries = np.array(numbers(self._tags, _COLOR_MAP), np.uint16)
        if self._bits > 16 or len(entries) < 3 << self._bits or len(entries) % 3:
            raise ValueError("its palette is missing or damaged")
        palette = entries.reshape(3, -1).T
        # Eight-bit colours are found unscaled, times 256 and times 257.
        if palette.max() < 256:
            return palette.astype(np.uint8)
        if not (palette % 257).any() or not (palette % 256).any():
            return (palette >> 8).astype(np.uint8)
        return palette

    def convert(self, stored: Array) -> Array:
        as_stored = self._kind in (PHOTOMETRIC.MINISBLACK, PHOTOMETRIC.RGB, PHOTOMETRIC.SEPARATED, *_LOG)
        if as_stored and stored.shape[2] == self._colours + (self.alpha is not Alpha.NONE):
            return np.ascontiguousarray(self._scale(stored))
        band = self._colour(stored[..., : self._colours])
        if self.alpha is not Alpha.NONE:
            alpha = self._scale(stored[..., self._alpha_sample, None])
            if alpha.dtype != band.dtype:
                share = alpha / np.iinfo(alpha.dtype).max
                alpha = (share if self.is_lab else np.rint(share * np.iinfo(band.dtype).max)).astype(band.dtype)
            band = np.concatenate([band, alpha], axis=2)
        return np.ascontiguousarray(band)

    def _scale(self, stored: Array) -> Array:
        if stored.dtype.kind != "f":
            return full_range(stored, self._bits)
        with np.errstate(over="ignore"):
            return stored.astype(np.float16 if self.depth == "half" else np.float32, copy=False)

    def _colour(self, stored: Array) -> Array:
        if self._kind == PHOTOMETRIC.PALETTE:
            return self._palette.take(stored[..., 0], axis=0)
        if self.is_lab:
            return self._from_lab(stored)
        if self._kind == PHOTOMETRIC.YCBCR:
            return self._from_ycbcr(stored)
        band = self._scale(stored)
        if self._kind == PHOTOMETRIC.MINISWHITE:
            return 1 - band if band.dtype.kind == "f" else ~band
        return band

    def _from_lab(self, stored: Array) -> Array:
        codes, unit = stored.reshape(-1, 3).T.astype(f"u{stored.itemsize}"), 2 ** (self._bits - 8)
        lab = codes.astype(np.float32)
        if self._kind == PHOTOMETRIC.CIELAB:
            lab[0] *= 100 / (2**self._bits - 1)
            lab[1:] = codes[1:].astype(f"i{stored.itemsize}") / unit
        else:
            lab[0] *= 100 / (255 * unit)
            lab[1:] = lab[1:] / unit - 128
        point = numbers(self._tags, WHITE_POINT)
        white = xy_to_xyz((point[0], point[1]) if len(point) == 2 and min(point) > 0 and sum(point) < 1 else D50_XY)
        return transform(bradford(white, D65), lab_to_xyz(lab, white)).T.reshape(stored.shape)

    def _from_ycbcr(self, stored: Array) -> Array:
        top, middle = 2**self._bits - 1, 2 ** (self._bits - 1)
        weights = numbers(self._tags, _LUMA_WEIGHTS) or [0.299, 0.587, 0.114]
        ends = np.array(numbers(self._tags, _BLACK_AND_WHITE) or [0, top, middle, top, middle, top])
        if len(weights) != 3 or not weights[1] > 0 or len(ends) != 6 or not (ends[1::2] > ends[::2]).all():
            raise ValueError("its YCbCr tags are damaged")
        scaled = (stored - ends[::2]) * (np.array([top, middle - 1, middle - 1]) / (ends[1::2] - ends[::2]))
        luma, cb, cr = np.moveaxis(scaled, 2, 0)
        red, blue = luma + cr * (2 - 2 * weights[0]), luma + cb * (2 - 2 * weights[2])
        green = (luma - weights[0] * red - weights[2] * blue) / weights[1]
        return full_range(np.rint(np.stack([red, green, blue], axis=2)).clip(0, top).astype(stored.dtype), self._bits)
