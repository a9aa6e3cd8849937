"""Alpha, which is the last sample of each pixel."""

import numpy as np

from .planes import Array
from .samples import to_float


def opacity(pixels: Array) -> Array:
    """Each pixel's alpha as a float from 0 to 1. NaN counts as transparent."""
    return np.nan_to_num(to_float(pixels[..., -1])).clip(0, 1)


def unmultiplied(pixels: Array, *, may_glow: bool) -> tuple[Array, Array]:
    """The straight colour of (N, samples) premultiplied pixels, and the column to multiply it by again."""
    colour, alpha = to_float(pixels[:, :-1]), opacity(pixels)[:, None]
    if may_glow:
        # Linear files add light where they hide nothing. Dividing that by a faint alpha would burn it out.
        brightest = np.clip(np.nan_to_num(colour.max(axis=1, keepdims=True)), 0, 2)
        glow = np.clip(brightest / np.maximum(alpha, 1e-9) - 1, 0, 1) * np.maximum(1 - 4 * alpha, 0)
        alpha = np.maximum(alpha, glow)
    is_clear = alpha <= 1e-9
    with np.errstate(over="ignore", invalid="ignore"):
        colour /= np.where(is_clear, np.float32(1), alpha)
    # An empty pixel stays empty, even where black is ink.
    return colour, np.where(is_clear, colour.any(axis=1, keepdims=True), alpha)
