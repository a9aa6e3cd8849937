"""Brighten and dim a picture by a grid of gains. All channels of a pixel get the same one, which keeps its hue."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ..formats.bands import BAND_PIXELS, regroup
from ..formats.picture import Alpha, Picture
from ..profile.record import Profile, light_of
from ..utilities.alpha import unmultiplied
from ..utilities.planes import Array
from ..utilities.samples import quantise, to_float
from ..utilities.threads import map_in_order
from .grid import Grid
from .stops import stops_of

_PIECE = 1 << 16  # pixels, which stay in the cache


def dodged(picture: Picture, profile: Profile, gains: Callable[[], Grid], threads: int = 1) -> Picture:
    """`gains` is called when the pixels are first wanted."""
    measure, read = stops_of(light_of(profile), picture.channels), picture.bands
    piece_rows = min(max(1, _PIECE // picture.width), 128)
    band_rows = piece_rows * max(1, BAND_PIXELS // 2 // picture.width // piece_rows)

    def piece(grid: Grid, rows: Array, top: int) -> Array:
        pixels = rows.reshape(-1, rows.shape[2])
        colour, alpha = pixels[:, : picture.channels], None
        if picture.alpha is Alpha.PREMULTIPLIED:
            colour, alpha = unmultiplied(pixels, may_glow=profile.device.is_linear)
        linear, stops = measure.split(colour)
        gain = grid.at(stops.reshape(rows.shape[:2]), top, picture.height).ravel()
        code = measure.brightened(linear, gain, colour)
        if picture.alpha is not Alpha.NONE:
            kept = quantise(to_float(pixels[:, -1:]), "16" if code.dtype.kind == "u" else "float")
            code = np.hstack([code if alpha is None else code * alpha, kept])
        return code.reshape(*rows.shape[:2], -1)

    def bands() -> Iterator[Array]:
        grid = gains()

        def band(numbered: tuple[int, Array]) -> Array:
            top, rows = numbered[0] * band_rows, numbered[1]
            starts = range(0, len(rows), piece_rows)
            return np.concatenate([piece(grid, rows[start : start + piece_rows], top + start) for start in starts])

        return map_in_order(band, enumerate(regroup(read(), band_rows)), threads)

    return replace(picture, channels=measure.channels, bands=bands)
