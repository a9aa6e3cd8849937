"""What a TIFF page's stored samples mean: from its photometric interpretation to grey, RGB, CMYK or XYZ."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np
from tifffile import COMPRESSION, PHOTOMETRIC, SAMPLEFORMAT, TiffPage

from ...utilities.planes import Array
from ...utilities.samples import between_levels, full_range, to_float
from ..metadata.ifd import Directory, numbers
from ..picture import Alpha
from .channels import INK_TAGS, choose_channels
from .directories import PageTags
from .lab import LAB_KINDS, LAB_TAGS, Lab
from .levels import LEVEL_TAGS, YCbCr, stated_levels
from .segments import JPEG_COMPRESSIONS
from .writers import has_imagemagicks_floats, is_from_libvips, is_ours

_COLOR_MAP = 320
SAMPLE_TAGS = frozenset({_COLOR_MAP, *LAB_TAGS, *INK_TAGS, *LEVEL_TAGS})

_LOG = (PHOTOMETRIC.LOGL, PHOTOMETRIC.LOGLUV)
_AS_STORED = (PHOTOMETRIC.MINISBLACK, PHOTOMETRIC.RGB, PHOTOMETRIC.SEPARATED)
_COLOUR_SAMPLES: dict[int, int] = {
    **dict.fromkeys((PHOTOMETRIC.MINISWHITE, PHOTOMETRIC.MINISBLACK, PHOTOMETRIC.PALETTE, PHOTOMETRIC.LOGL), 1),
    **dict.fromkeys((PHOTOMETRIC.RGB, PHOTOMETRIC.YCBCR, PHOTOMETRIC.LOGLUV, *LAB_KINDS), 3),
    PHOTOMETRIC.SEPARATED: 4,
}
_SELDOM_REACHED = 16  # by linear light, over half of a row
_LIBVIPS_SCALES = (
    "its floats lie far above 1, which is read as white; if libvips saved them from 0 to 255, or as LCh or Yxy, "
    "convert them with `vips colourspace` before saving"
)


class Samples:
    """Raises ValueError for a page whose samples are not understood."""

    def __init__(self, page: TiffPage, tags: PageTags, warn: Callable[[str], None]) -> None:
        self._kind, self._bits = page.photometric, page.bitspersample
        self._colours = _COLOUR_SAMPLES.get(self._kind, 0)
        if page.samplesperpixel < 3 and self._kind in (PHOTOMETRIC.YCBCR, *LAB_KINDS):  # luma or lightness alone
            self._colours, self._kind = 1, PHOTOMETRIC.MINISBLACK if self._kind == PHOTOMETRIC.YCBCR else self._kind
        self._check(page)
        self.is_log, is_float = self._kind in _LOG, page.sampleformat == SAMPLEFORMAT.IEEEFP
        if is_float and self._bits == 24 and has_imagemagicks_floats(tags):
            raise ValueError("ImageMagick's 24-bit floats are not floats; save it with -depth 16 or 32")
        self.lab = Lab(page, tags) if self._kind in LAB_KINDS else None
        self.channels = 3 if self._kind == PHOTOMETRIC.PALETTE or self.lab else self._colours
        chosen = choose_channels(page, tags, self._colours)
        self._kept, self._stored_alpha = chosen.kept, chosen.alpha
        self.alpha = Alpha.STRAIGHT if self.lab and chosen.alpha is not Alpha.NONE else chosen.alpha
        for warning in chosen.warnings:
            warn(warning)
        # libvips keeps alpha on the scale that it had before the colours were converted.
        self._alpha_tops: tuple[int, ...] = ()
        if self.alpha is Alpha.STRAIGHT and (self.lab or is_from_libvips(tags)) and is_float:
            self._alpha_tops = (1, 255, 65535)
        elif self.lab and self._bits == 16 and page.sampleformat == SAMPLEFORMAT.INT and is_from_libvips(tags):
            self._alpha_tops = (255, 32767, 65535)
        self._warn = warn
        self._scale_is_in_doubt = is_float and self._kind in _AS_STORED and is_from_libvips(tags) and not is_ours(tags)
        self._read_encoding(page, tags.values, warn)
        # Lab is relative to a white that is seen, so its floats must not pass for a scene's light.
        if self.is_log or (is_float and not self.lab):
            self.depth = "half" if self._bits == 16 and not self.is_log else "float"
        else:
            self.depth = "8" if self._bits <= 8 else "16"
        if self._kind == PHOTOMETRIC.PALETTE:
            self._palette = self._read_palette(tags.values)
            self.depth = "8" if self._palette.dtype == np.uint8 else "16"
        if page.sampleformat == SAMPLEFORMAT.INT and not (self.lab or self.is_log):
            warn("its samples are signed integers; negative ones are read as zero")

    def _check(self, page: TiffPage) -> None:
        name = getattr(self._kind, "name", self._kind)
        if not self._colours or page.samplesperpixel < self._colours:
            raise ValueError(f"photometric interpretation {name} with {page.samplesperpixel} samples is not supported")
        if page.imagedepth != 1:
            raise ValueError("it is a volume, not a picture")
        if page.dtype is None or page.dtype.kind not in "buif" or not isinstance(self._bits, int):
            raise ValueError(f"samples of format {int(page.sampleformat)} with {self._bits} bits are not supported")
        if self._kind in _LOG and page.extrasamples:
            raise ValueError("LogLuv cannot hold alpha, and the program that wrote it has mixed that into the colours")
        if page.dtype.kind == "f":
            is_known = self._kind not in (PHOTOMETRIC.YCBCR, PHOTOMETRIC.ITULAB, PHOTOMETRIC.PALETTE)
        elif self._kind in (PHOTOMETRIC.YCBCR, PHOTOMETRIC.ITULAB):
            is_known = 8 <= self._bits <= 16
        else:
            is_known = self._kind not in LAB_KINDS or self._bits in (8, 16)
        if not is_known:
            raise ValueError(f"{name} is not supported with these samples of {self._bits} bits")

    def _read_encoding(self, page: TiffPage, tags: Directory, warn: Callable[[str], None]) -> None:
        self._ycbcr = YCbCr(tags, self._bits, warn) if self._kind == PHOTOMETRIC.YCBCR else None
        self._levels = None
        if self._kind in _AS_STORED and page.sampleformat == SAMPLEFORMAT.UINT and 8 <= self._bits <= 16:
            self._levels = stated_levels(tags, self._colours, self._bits, warn)
        # libjpeg converts to RGB itself, but only if it is given the three channels together and no others.
        is_jpeg = page.compression in JPEG_COMPRESSIONS and page.planarconfig == 1 and self._colours == 3
        if is_jpeg and (self._ycbcr or self.lab) and page.samplesperpixel > 3:
            raise ValueError("JPEG-compressed YCbCr or Lab with extra channels is not supported")
        if is_jpeg and self._ycbcr and self._ycbcr.is_as_in_jfif:
            self._kind, self._ycbcr = PHOTOMETRIC.RGB, None
        if page.compression == COMPRESSION.OJPEG and self._colours == 4:
            raise ValueError("old-style JPEG in CMYK is not supported")
        self.needs_jpeg_components = is_jpeg and bool(self._ycbcr or self.lab)
        is_narrow = self._levels is not None and self._colours != 4
        self.has_super_whites = is_narrow or bool(self._ycbcr and self._ycbcr.is_narrow)

    def _read_palette(self, tags: Directory) -> Array:
        entries = np.array(numbers(tags, _COLOR_MAP), np.uint16)
        if self._bits > 16 or len(entries) < 3 << self._bits or len(entries) % 3:
            raise ValueError("its palette is missing or damaged")
        palette = entries.reshape(3, -1).T
        # Eight-bit colours are found unscaled, times 256 and times 257.
        if palette.max() < 256:
            return palette.astype(np.uint8)
        if not (palette % 257).any() or not (palette % 256).any():
            return (palette >> 8).astype(np.uint8)
        return palette

    def convert(self, bands: Iterable[Array]) -> Iterator[Array]:
        is_plain = self._kind in (*_AS_STORED, *_LOG) and self._levels is None and not self._alpha_tops
        tops = list(self._alpha_tops)
        for stored in bands:
            if self._kept != list(range(stored.shape[2])):
                stored = stored.take(self._kept, axis=2)
            if self._scale_is_in_doubt and (stored[0, :, 0] > _SELDOM_REACHED).mean() > 0.5:
                self._warn(_LIBVIPS_SCALES)
            if is_plain:
                yield np.ascontiguousarray(self._scale(stored))
            elif self.alpha is Alpha.NONE:
                yield np.ascontiguousarray(self._colour(stored))
            else:
                alpha = _on_found_scale(stored[..., -1:], tops) if tops else self._scale(stored[..., -1:])
                yield self._with_alpha(stored[..., :-1], alpha)

    def _with_alpha(self, stored: Array, alpha: Array) -> Array:
        is_multiplied = self._stored_alpha is Alpha.PREMULTIPLIED
        if self.lab:
            band = self.lab.to_xyz(stored, to_float(alpha) if is_multiplied else None)
        elif self._kind == PHOTOMETRIC.MINISWHITE and is_multiplied:
            band = alpha - np.minimum(self._scale(stored), alpha)
        else:
            band = self._colour(stored)
        if alpha.dtype != band.dtype:
            share = alpha if alpha.dtype.kind == "f" else alpha / np.iinfo(alpha.dtype).max
            alpha = (share if band.dtype.kind == "f" else np.rint(share * np.iinfo(band.dtype).max)).astype(band.dtype)
        return np.ascontiguousarray(np.concatenate([band, alpha], axis=2))

    def _scale(self, stored: Array) -> Array:
        if stored.dtype.kind != "f":
            return full_range(stored, self._bits)
        with np.errstate(over="ignore"):
            return stored.astype(np.float16 if self.depth == "half" else np.float32, copy=False)

    def _colour(self, stored: Array) -> Array:
        if self._kind == PHOTOMETRIC.PALETTE:
            return self._palette.take(stored[..., 0], axis=0)
        if self.lab:
            return self.lab.to_xyz(stored, None)
        if self._ycbcr:
            return self._ycbcr.to_rgb(stored)
        if self._levels is not None:
            band = between_levels(stored, *self._levels)
            return band if self.has_super_whites else np.minimum(band, 1)
        band = self._scale(stored)
        if self._kind == PHOTOMETRIC.MINISWHITE:
            return 1 - band if band.dtype.kind == "f" else ~band
        return band


def _on_found_scale(alpha: Array, tops: list[int]) -> Array:
    """Alpha from 0 to 1, by the least of `tops` that it has kept to. Those that it exceeds are taken off the list."""
    with np.errstate(over="ignore"):
        values = (alpha if alpha.dtype.kind == "f" else alpha.astype(np.uint16)).astype(np.float32)
    while len(tops) > 1 and (values > 1.5 * tops[0]).any():  # resizing overshoots a little
        del tops[0]
    return values / tops[0]
