"""The five steps: a pure function of colours, which runs what `planning` has worked out.

The mappings see the matched colour as XYZ and take it to their own scales, so that they work with every model.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .colorimetry.cie import make_real
from .errors import UsageError
from .options import Options
from .planning import Plan
from .profile.record import Profile
from .utilities.planes import TILE, Array


class Trace(NamedTuple):
    """One set of colours after each step, as planes."""

    source: Array  # XYZ
    matched: Array
    toned: Array
    code: Array


class Steps:
    """Runs a plan on planes. The methods stand in the order of the steps."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan

    def decode(self, code: Array) -> Array:
        """1. The source's code values to XYZ."""
        return self.plan.source_light.decode(code)

    def match(self, xyz: Array) -> Array:
        """2 and 3. The model forward under the source's conditions, and backward under the destination's."""
        match = self.plan.match
        return match.colour_with(match.appearance_of(xyz)) if match else xyz

    def map_tone(self, xyz: Array) -> Array:
        """4. Into the destination's range of luminance,"""
        return self.plan.tone(xyz) if self.plan.tone else xyz

    def map_gamut(self, xyz: Array) -> Array:
        """and into its gamut, with lightness for the chroma that is lost (Helmholtz-Kohlrausch)."""
        gamut, hk = self.plan.gamut, self.plan.hk
        if gamut:
            return hk.around(gamut, make_real(xyz)) if hk else gamut(make_real(xyz))
        return hk.to_gray(make_real(xyz)) if hk else xyz

    def encode(self, xyz: Array) -> Array:
        """5. XYZ to the destination's code values."""
        return self.plan.destination_light.encode(xyz, clip=self.plan.options.gamut != "none")

    def __call__(self, code: Array) -> Array:
        if self.plan.is_identity:
            return np.nan_to_num(code, nan=0.0, neginf=0.0, posinf=self.plan.source_peak)
        return self.trace_xyz(self.decode(code)).code

    def trace_xyz(self, source: Array) -> Trace:
        matched = self.match(source)
        toned = self.map_tone(matched)
        return Trace(source, matched, toned, self.encode(self.map_gamut(toned)))

    def trace(self, code: Array) -> Trace:
        source = self.decode(code)
        return Trace(source, source, source, self(code)) if self.plan.is_identity else self.trace_xyz(source)


class Pipeline:
    """Turns the source's code values into the destination's that look the same."""

    def __init__(self, source: Profile, destination: Profile, options: Options | None = None) -> None:
        self._steps = Steps(Plan(source, destination, options or Options()))

    def __call__(self, colours: ArrayLike) -> Array:
        """Code values with channels last, to floats from 0 to 1 (beyond, for linear HDR).

        Floats count from 0 to 1, and uint8 and uint16 over their whole range. float64 stays float64.
        """
        pixels = np.asarray(colours)
        channels = self._steps.plan.source.device.channels
        if pixels.shape[-1:] != (channels,):
            raise UsageError(f"the source has {channels} channels, but the colours have the shape {pixels.shape}")
        scale = 1 / np.iinfo(pixels.dtype).max if pixels.dtype in (np.uint8, np.uint16) else 1.0
        if scale == 1 and pixels.dtype.kind in "iu" and pixels.size and pixels.max() > 1:
            raise UsageError("whole numbers above 1 have no known range; pass uint8, uint16, or floats from 0 to 1")
        flat = pixels.reshape(-1, channels)
        precision = np.float32 if pixels.dtype.itemsize <= 4 else np.float64
        result = np.empty((len(flat), self._steps.plan.destination.device.channels), precision)
        for start in range(0, len(flat), TILE):
            planes: Array = np.ascontiguousarray(flat[start : start + TILE].T, dtype=precision)
            result[start : start + TILE] = self._steps(planes * scale).T
        return result.reshape(*pixels.shape[:-1], result.shape[1])
