"""A gain map, whatever file it came from, and the HDR light that it recovers from an SDR picture."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..colorimetry.cie import bradford
from ..devices.curves import SRGB
from ..devices.matrix import MatrixDevice
from ..utilities.planes import Array

_MOST_STOPS = 16


@dataclass(frozen=True)
class Recovery:
    """How a map's samples become gains: each field but the last two has one value, or one a channel."""

    least: Array  # stops
    most: Array
    gamma: Array
    sdr_offset: Array
    hdr_offset: Array
    headroom: float  # stops
    kind: str = "base"  # "base" or "alternate" colours for the multiplication, or "apple"

    def __post_init__(self) -> None:
        values = np.concatenate([self.least, self.most, self.sdr_offset, self.hdr_offset, [self.headroom]])
        sizes = {len(field) for field in (self.least, self.most, self.gamma, self.sdr_offset, self.hdr_offset)}
        if not (np.abs(values) <= _MOST_STOPS).all() or not (self.gamma > 0.01).all() or not sizes <= {1, 3}:
            raise ValueError("its metadata is out of range")

    def apply(self, sdr: Array, samples: Array) -> Array:
        if self.kind == "apple":
            return sdr * (1 + (2**self.headroom - 1) * SRGB.decode(samples))
        least, most, gamma, sdr_offset, hdr_offset = (
            field.astype(np.float32) for field in (self.least, self.most, self.gamma, self.sdr_offset, self.hdr_offset)
        )
        return (sdr + sdr_offset) * np.exp2(least + (most - least) * samples ** (1 / gamma)) - hdr_offset


def _enlarged_rows(samples: Array, rows: range, width: int, height: int) -> Array:
    """Rows of the map at the picture's size, by bilinear interpolation, from 0 to 1."""
    for axis, (wanted, size) in enumerate(((np.array(rows), height), (np.arange(width), width))):
        last = samples.shape[axis] - 1
        place = np.clip((wanted + 0.5) * (last + 1) / size - 0.5, 0, last)
        low = samples.take(place.astype(int), axis).astype(np.float32)
        high = samples.take(np.ceil(place).astype(int), axis)
        samples = low + (high - low) * (place % 1).astype(np.float32).reshape(-1, *[1] * (2 - axis))
    return samples / 255


@dataclass(frozen=True)
class GainMap:
    recovery: Recovery
    decode: Callable[[], Array]  # its 8-bit samples, upright
    colours: MatrixDevice | None = None  # the primaries to multiply in, where they are not the picture's

    def hdr_bands(self, sdr_bands: Iterable[Array], base: MatrixDevice, width: int, height: int) -> Iterator[Array]:
        """Linear light in the primaries of `colours`, from 8-bit code values of `base`."""
        working = self.colours or base
        lights = [curve.decode(np.linspace(0, 1, 256)).astype(np.float32) for curve in base.curves]
        to_working = np.linalg.solve(working.matrix, bradford(base.white_xyz, working.white_xyz) @ base.matrix)
        samples, top = self.decode(), 0
        for band in sdr_bands:
            sdr = np.stack([light[band[..., channel]] for channel, light in enumerate(lights)], axis=-1)
            if working is not base:
                sdr = sdr @ to_working.T.astype(np.float32)
            rows = range(top, top := top + len(band))
            yield self.recovery.apply(sdr, _enlarged_rows(samples, rows, width, height))
