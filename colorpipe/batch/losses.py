"""What a render could not show: the share of pixels out of gamut and above the peak, and what mapping them cost."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..colorimetry.cie import xyz_to_lab
from ..measure.ciede2000 import ciede2000
from ..render import Render
from ..source.pixels import straight_colour
from ..utilities.planes import TILE, Array
from ..utilities.samples import to_planes

MOST_SAMPLES = 1 << 20
_ROUNDING = 1.001  # of the peak


class Losses:
    """Takes an even sample of the picture's pixels as they pass."""

    def __init__(self, render: Render) -> None:
        picture, read = render.picture, render.picture.bands
        self._steps = render.steps.first
        self._samples: list[Array] = []
        stride = math.ceil(picture.width * picture.height / MOST_SAMPLES)
        while math.gcd(stride, picture.width) > 1:  # or the same few columns would be sampled in every row
            stride += 1

        def bands() -> Iterator[Array]:
            passed = 0
            for band in read():
                taken = band.reshape(1, -1, band.shape[2])[:, -passed % stride :: stride]
                self._samples.append(straight_colour(picture, taken, render.source.profile).copy())
                passed += band.shape[0] * band.shape[1]
                yield band

        picture.bands = bands

    def summary(self) -> dict[str, Any]:
        steps, light, pixels = self._steps, self._steps.plan.destination_light, np.concatenate(self._samples)
        outside, above, costs = 0, 0, []
        for start in range(0, len(pixels), TILE):
            trace = steps.trace(to_planes(pixels[start : start + TILE], steps.plan.source.device.channels))
            outside += int(np.count_nonzero(~light.fits(trace.toned))) if not steps.plan.keeps_codes else 0
            above += int(np.count_nonzero(trace.matched[1] > light.top[1] * _ROUNDING))
            shown = light.decode(trace.code)
            costs.append(ciede2000(xyz_to_lab(trace.matched, light.white), xyz_to_lab(shown, light.white)))
        cost = np.nan_to_num(np.concatenate(costs).astype(float))
        figures = {"mean": cost.mean(), "p95": np.percentile(cost, 95), "max": cost.max()}
        return {
            "pixels_measured": len(pixels),
            "out_of_gamut_percent": round(100 * outside / len(pixels), 4),
            "above_peak_percent": round(100 * above / len(pixels), 4),
            "mapping_de2000": {name: round(float(value), 3) for name, value in figures.items()},
        }
