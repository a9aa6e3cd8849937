"""Compare two pictures, strip by strip."""

from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..formats.bands import regroup
from ..formats.picture import Alpha, Picture
from ..measure import METRICS
from ..measure.difference import difference
from ..source.pixels import glowing, straight_colour
from ..utilities.alpha import opacity
from ..utilities.planes import TILE, Array
from ..utilities.samples import to_planes
from ..utilities.threads import map_in_order
from .heat_map import HeatMap, HeatMaps
from .sides import Method, Side, decoding_of, open_sides, remarks
from .tally import Tally

STRIP_PIXELS = 1 << 18
# Less than a 16-bit step, and more than float32 loses in scaling one.
_SAME_ALPHA = 0.51 / 65535


class Comparison(NamedTuple):
    metric: str
    tally: Tally
    remarks: list[str]
    maps: HeatMaps | None


class _Strip(NamedTuple):
    pixels: Array
    top: int
    above: int  # rows that are only there as neighbours
    below: int


class _Measured(NamedTuple):
    top: int
    colour: Array
    alpha: Array | None  # None where neither picture has any
    tally: Tally


def _strips(picture: Picture, rows: int, overlap: int) -> Iterator[_Strip]:
    bands = regroup(picture.bands(), rows)
    band, top = next(bands), 0
    before = band[:0]
    while len(band):
        following = next(bands, band[:0])
        after = following[:overlap]
        yield _Strip(np.concatenate([before, band, after]) if overlap else band, top, len(before), len(after))
        before, band, top = band[len(band) - overlap :], following, top + len(band)


def _xyz(side: Side, pixels: Array, decode: Callable[[Array], Array]) -> Array:
    colour, channels = straight_colour(side.picture, pixels, side.profile), side.profile.device.channels
    xyz = np.empty((3, len(colour)), np.float32)
    for start in range(0, len(colour), TILE):
        xyz[:, start : start + TILE] = decode(to_planes(colour[start : start + TILE], channels))
    return xyz


def _alpha(picture: Picture, pixels: Array) -> Array:
    if picture.alpha is Alpha.NONE:
        return np.ones(pixels.shape[:2], np.float32)
    return opacity(pixels)


def _non_finite(pixels: Array) -> Array:
    if pixels.dtype.kind != "f" or (is_finite := np.isfinite(pixels)).all():
        return np.zeros(pixels.shape[:2], bool)
    return np.asarray(~is_finite.all(axis=2))


def _differences(metric: Callable[[Array, Array], Array], first: Array, second: Array) -> Array:
    result = np.zeros(first.shape[1], np.float32)
    for start in range(0, len(result), TILE):
        one, other = first[:, start : start + TILE], second[:, start : start + TILE]
        if not np.array_equal(one, other):
            result[start : start + TILE] = metric(one, other)
    return result


class _Measurer:
    def __init__(self, sides: tuple[Side, Side], metric: str, method: Method) -> None:
        self._sides, self._metric = sides, metric
        self._decoders, self._conditions = decoding_of(*sides, metric, method)
        self._blur = None
        if METRICS[metric].is_spatial:
            from ..measure.eye_blur import EyeBlur

            self._blur = EyeBlur(method.ppd, self._conditions.white_xyz)
        self.overlap = self._blur.reach if self._blur else 0

    def __call__(self, strips: tuple[_Strip, _Strip]) -> _Measured:
        pixels, top, above, below = strips[0]
        rows, width = pixels.shape[:2]
        tally, shown, gaps, own = Tally(), None, None, slice(above, rows - below)
        tally.non_finite = int((_non_finite(pixels[own]) != _non_finite(strips[1].pixels[own])).sum())
        xyz = [_xyz(self._sides[i], strips[i].pixels, self._decoders[i]) for i in (0, 1)]
        if any(side.picture.alpha is not Alpha.NONE for side in self._sides):
            one, other = (_alpha(self._sides[i].picture, strips[i].pixels) for i in (0, 1))
            hidden = (one == 0) & (other == 0)
            for side, strip in zip(self._sides, strips, strict=True):
                hidden &= ~glowing(side.picture, strip.pixels, side.profile)
            tally.hidden_colour_differs = bool(hidden.all()) and not np.array_equal(xyz[0], xyz[1])
            for planes in xyz:  # before the blur, which would spread hidden colour
                planes[:, hidden.ravel()] = 0
            shown, gaps = ~hidden[own], np.abs(one - other)[own]
            tally.add_alpha(gaps[gaps > self._alpha_rounding])
        if self._blur:
            xyz = [self._blur(planes.reshape(3, rows, width), above, below).reshape(3, -1) for planes in xyz]
        values = _differences(lambda a, b: difference(self._metric, a, b, self._conditions), *xyz).reshape(-1, width)
        if shown is not None:
            values *= shown
        tally.add_colour(values, top, shown)
        return _Measured(top, values, gaps, tally)

    @property
    def _alpha_rounding(self) -> float:
        """A half float cannot hold another depth's alpha exactly."""
        first, second = (side.picture.depth == "half" for side in self._sides)
        return 2.0**-12 if first != second else _SAME_ALPHA


def compare_pictures(paths: tuple[Path, Path], method: Method) -> Comparison:
    with open_sides(paths, method) as sides:
        first, second = sides
        metric = method.metric or ("itp" if first.is_hdr or second.is_hdr else "de2000")
        measurer, tally = _Measurer(sides, metric, method), Tally()
        width, height = first.picture.width, first.picture.height
        maps = HeatMaps(HeatMap(width, height), HeatMap(width, height)) if method.draws_maps else None
        rows = max(1, STRIP_PIXELS // width, measurer.overlap)
        strips = zip(
            _strips(first.picture, rows, measurer.overlap), _strips(second.picture, rows, measurer.overlap), strict=True
        )
        # A wide blur needs tall strips, and then memory allows fewer at once.
        threads = min(method.threads, max(1, 16 * STRIP_PIXELS // (width * (rows + 2 * measurer.overlap))))
        with closing(map_in_order(measurer, strips, threads if height > rows else 1)) as results:
            for top, colour, alpha, part in results:
                tally.merge(part)
                if maps:
                    maps.colour.add(colour, top)
                if maps and alpha is not None:
                    maps.alpha.add(alpha, top)
        return Comparison(metric, tally, remarks(first, second, method), maps)
