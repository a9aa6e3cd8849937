"""A caller's array as a device's code values."""

import logging
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..errors import UsageError
from ..utilities.planes import TILE, Array
from .base import Device

log = logging.getLogger("colorpipe")
_FURTHEST_STRAY = 2.0  # unmapped or resampled colours stray a little above 1; beyond this, the scale is another


def checked_codes(colours: ArrayLike, device: Device, *, may_have_alpha: bool = False) -> Array:
    """uint8, uint16 or floats, with the device's channels last."""
    try:
        pixels = np.asarray(colours)
    except ValueError as error:
        raise UsageError("the colours are not an array: their rows differ in length") from error
    if pixels.dtype.kind not in "buif":
        raise UsageError(f"the colours must be numbers, not {pixels.dtype.name}")
    channels, given = device.channels, pixels.shape[-1] if pixels.ndim else 0
    if given != channels and not (may_have_alpha and given == channels + 1):
        hint = f"; if the last is alpha, pass pixels[..., :{channels}]" if given == channels + 1 else ""
        raise UsageError(f"{device.name} has {channels} channels, but the colours have the shape {pixels.shape}{hint}")
    pixels = pixels.astype(pixels.dtype.newbyteorder("="), copy=False)
    if pixels.dtype in (np.uint8, np.uint16) or not pixels.size:
        return pixels
    if pixels.dtype.kind != "f":
        if pixels.max() > 1:
            raise UsageError("whole numbers above 1 have no known range; pass uint8, uint16, or floats from 0 to 1")
        return pixels.astype(precision_of(pixels))
    if not device.is_linear and not pixels.max() <= _FURTHEST_STRAY:
        largest = pixels.max(initial=0, where=np.isfinite(pixels))
        if largest > _FURTHEST_STRAY:
            advice = "divide by 255, or by whatever the largest code value is, or pass uint8"
            log.warning("floats for %s run from 0 to 1, but these reach %g; %s", device.name, largest, advice)
    return pixels


def precision_of(pixels: Array) -> type[np.floating[Any]]:
    return np.float32 if pixels.dtype.itemsize <= 4 else np.float64


def tiles_of(pixels: Array, precision: type[np.floating[Any]] | None) -> Iterator[tuple[slice, Array]]:
    """Checked code values as planes from 0 to 1, or without a precision as they are, each with its place among all."""
    flat = pixels.reshape(-1, pixels.shape[-1])
    scale = 1 / np.iinfo(pixels.dtype).max if pixels.dtype.kind == "u" else 1.0
    for start in range(0, len(flat), TILE):
        place = slice(start, start + TILE)
        yield place, np.ascontiguousarray(flat[place].T, dtype=precision) * scale if precision else flat[place].T
