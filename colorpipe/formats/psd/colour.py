"""What a document's stored samples mean."""

from collections.abc import Iterable

import numpy as np

from ...utilities.planes import Array
from ...utilities.samples import quantise, to_float
from ..common.spaces import lab_as_xyz
from .document import Document, Mode

DEPTHS = {1: "8", 8: "8", 16: "16", 32: "float"}
_ROUNDING = 2.5 / 255


def is_matted(bands: Iterable[Array], document: Document) -> bool:
    """Photoshop mixes partly transparent pixels with white, but not every program does.

    A mixed pixel is never darker than the white that shows through it.
    """
    partial = too_dark = 0
    for band in bands:
        alpha = to_float(band[..., -1])
        pixels = to_float(band[(alpha > 0) & (alpha < 1)])
        darkest = pixels[:, : 1 if document.mode is Mode.LAB else document.colours].min(axis=1)
        partial += len(pixels)
        too_dark += int(np.count_nonzero(darkest < 1 - pixels[:, -1] - _ROUNDING))
    return too_dark <= partial / 50


def without_matte(band: Array, document: Document) -> Array:
    """White is the largest value in every mode, since inks are stored inverted; Lab's a and b are at their middle."""
    alpha = to_float(band[..., -1])
    partial = (alpha > 1e-6) & (alpha < 1)
    middle = 2 ** (document.bits - 1) / (2**document.bits - 1)
    white = np.array([1, middle, middle] if document.mode is Mode.LAB else [1], np.float32)
    with np.errstate(over="ignore", invalid="ignore"):
        colour = white + (to_float(band[partial, :-1]) - white) / alpha[partial, None]
    band[partial, :-1] = quantise(colour, DEPTHS[document.bits])
    return band


def as_colours(band: Array, document: Document, transparent_index: int | None) -> Array:
    if document.mode is Mode.BITMAP:
        return (1 - band) * np.uint8(255)
    if document.mode is Mode.INDEXED:
        colours = np.frombuffer(document.palette, np.uint8).reshape(3, 256).T.take(band[..., 0], axis=0)
        return (
            colours if transparent_index is None else np.dstack([colours, (band != transparent_index) * np.uint8(255)])
        )
    if document.mode is Mode.CMYK:
        band[..., :4] = ~band[..., :4]
    if document.mode is Mode.LAB:
        floats = to_float(band)
        floats[..., 0] *= 100
        floats[..., 1:3] = band[..., 1:3] / 2 ** (document.bits - 8) - 128
        floats[..., :3] = lab_as_xyz(floats[..., :3])
        return floats
    return band
