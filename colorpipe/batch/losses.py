"""What a render could not show: the share of pixels out of gamut and above the peak, and what mapping them cost."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..colorimetry.cie import xyz_to_lab
from ..formats.picture import Alpha
from ..measure.ciede2000 import ciede2000
from ..render import Render
from ..source.pixels import glowing, straight_colour
from ..utilities.alpha import opacity
from ..utilities.planes import TILE, Array
from ..utilities.samples import to_planes

MOST_SAMPLES = 1 << 20
_ROUNDING = 1.001  # of the peak


class Losses:
    """Takes an even sample of the picture's visible pixels as they pass."""

    def __init__(self, render: Render) -> None:
        self._picture, self._profile, self._steps = render.picture, render.source.profile, render.steps.first
        self._samples: list[Array] = []
        read, watch = render.picture.bands, self._every_nth if render.picture.alpha is Alpha.NONE else self._by_lot
        render.picture.bands = lambda: watch(read())

    def _take(self, pixels: Array) -> None:
        self._samples.append(straight_colour(self._picture, pixels[None], self._profile).copy())

    def _every_nth(self, bands: Iterator[Array]) -> Iterator[Array]:
        width, passed = self._picture.width, 0
        stride = math.ceil(width * self._picture.height / MOST_SAMPLES)
        while math.gcd(stride, width) > 1:  # or the same few columns would be sampled in every row
            stride += 1
        for band in bands:
            self._take(band.reshape(-1, band.shape[2])[-passed % stride :: stride])
            passed += band.shape[0] * band.shape[1]
            yield band

    def _by_lot(self, bands: Iterator[Array]) -> Iterator[Array]:
        """How many are visible is not known ahead, so the sample is halved whenever it grows too large."""
        lots, share = np.random.default_rng(0), 1.0
        for band in bands:
            pixels = band.reshape(-1, band.shape[2])
            is_visible = (opacity(pixels) > 0) | glowing(self._picture, pixels, self._profile)
            self._take(pixels[is_visible & (lots.random(len(pixels), np.float32) < share)])
            while sum(map(len, self._samples)) > MOST_SAMPLES:
                self._samples, share = [kept[lots.random(len(kept)) < 0.5] for kept in self._samples], share / 2
            yield band

    def summary(self) -> dict[str, Any]:
        steps, light, pixels = self._steps, self._steps.plan.destination_light, np.concatenate(self._samples)
        outside, above, costs = 0, 0, []
        for start in range(0, len(pixels), TILE):
            trace = steps.trace(to_planes(pixels[start : start + TILE], steps.plan.source.device.channels))
            outside += int(np.count_nonzero(~light.fits(trace.toned))) if not steps.plan.keeps_codes else 0
            above += int(np.count_nonzero(trace.matched[1] > light.top[1] * _ROUNDING))
            shown = light.decode(trace.code)
            costs.append(ciede2000(xyz_to_lab(trace.matched, light.white), xyz_to_lab(shown, light.white)))
        cost = np.nan_to_num(np.concatenate(costs).astype(float)) if costs else np.zeros(1)
        figures = {"mean": cost.mean(), "p95": np.percentile(cost, 95), "max": cost.max()}
        return {
            "pixels_measured": len(pixels),
            "out_of_gamut_percent": round(100 * outside / len(cost), 4),
            "above_peak_percent": round(100 * above / len(cost), 4),
            "mapping_de2000": {name: round(float(value), 3) for name, value in figures.items()},
        }
