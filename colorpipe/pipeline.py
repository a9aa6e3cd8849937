"""The five steps: a pure function of colours, which runs what `planning` has worked out.

The mappings see the matched colour as XYZ and take it to their own scales, so that they work with every model.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .colorimetry.cie import make_real
from .devices.codes import checked_codes, precision_of, tiles_of
from .options import Options
from .planning import Plan
from .profile.load import ProfileLike, as_profile
from .utilities.planes import Array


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

    def __init__(self, source: ProfileLike, destination: ProfileLike, options: Options | None = None) -> None:
        self._steps = Steps(Plan(as_profile(source), as_profile(destination), options or Options()))

    def __call__(self, colours: ArrayLike) -> Array:
        """Code values with channels last, to floats from 0 to 1 (beyond, for linear HDR).

        Floats count from 0 to 1, and uint8 and uint16 over their whole range. float64 stays float64.
        """
        plan = self._steps.plan
        pixels, channels = checked_codes(colours, plan.source.device), plan.destination.device.channels
        result = np.empty((*pixels.shape[:-1], channels), precision_of(pixels))
        for place, code in tiles_of(pixels, precision_of(pixels)):
            result.reshape(-1, channels)[place] = self._steps(code).T
        return result
