"""RGB from a luminance-chroma picture."""

import numpy as np

from ...utilities.planes import Array


def _enlarge(plane: Array, shape: tuple[int, ...]) -> Array:
    """Straight lines between samples that sit on the first of the pixels they stand for."""
    for size in shape:
        position = np.arange(size) / (size // len(plane))
        below = position.astype(np.intp)
        share = (position - below).astype(np.float32)[:, None]
        plane = (plane[below] * (1 - share) + plane[np.minimum(below + 1, len(plane) - 1)] * share).T
    return plane


def rgb_planes(planes: list[Array], weights: Array, kind: type[np.generic]) -> list[Array]:
    """From Y, (R - Y) / Y and (B - Y) / Y."""
    with np.errstate(all="ignore"):
        luminance = planes[0].astype(np.float32)
        red, blue = ((_enlarge(chroma, luminance.shape) + 1) * luminance for chroma in planes[1:])
        green = (luminance - red * weights[0] - blue * weights[2]) / weights[1]
        return [plane.astype(kind) for plane in (red, green, blue)]
