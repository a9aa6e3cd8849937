"""The five steps, planned once from two profiles and then a pure function of colours.

    code values -> XYZ -> appearance at the source -> XYZ at the destination -> tone, gamut, H-K -> code values

The mappings see the matched colour as XYZ and take it to their own scales, so that they work with every model.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .colorimetry.cie import make_real, xyz_to_xy
from .devices.curves import PQ_LUMINANCE
from .devices.light import BRIGHTEST
from .errors import ProfileError, UsageError
from .mapping.gamut import SOURCE_STEPS, GamutMap
from .mapping.hk import Compensation
from .mapping.hk_formulas import Formula
from .mapping.tone import Tone, largest_luminance
from .models import make_model
from .models.base import BrightnessModel, Model
from .options import Options
from .profile.record import Profile, conditions_of, light_of
from .utilities.planes import TILE, Array


class Trace(NamedTuple):
    """One set of colours after each step, as planes."""

    source: Array  # XYZ
    matched: Array
    toned: Array
    code: Array


def require_writable(destination: Profile) -> None:
    if not destination.device.can_be_written:
        raise ProfileError(
            f"{destination.name}: device: this ICC profile is only for input, and cannot be a destination"
        )


class Steps:
    """The planned steps, on planes. A step that would change nothing is left out."""

    def __init__(self, source: Profile, destination: Profile, options: Options) -> None:
        require_writable(destination)
        self.source, self.destination, self.options = source, destination, options
        self.source_light, self.destination_light = light_of(source), light_of(destination)
        self.source_model = make_model(options.model, conditions_of(source))
        self.destination_model = make_model(options.model, conditions_of(destination))
        self._same_conditions = conditions_of(source) == conditions_of(destination)
        self.source_peak = self._source_peak()
        self.is_identity = source == destination and self.source_peak * source.luminance <= source.peak * (1 + 1e-9)

        # The neutral is the white that the source's observer adopts, which its device may reach only dimly.
        neutral = conditions_of(source).white_xyz
        reach = largest_luminance(self.source_light, neutral)
        brightest = (self.source_peak + source.flare) / (1 + source.flare)
        if reach < float(self.source_light.top[1]) and not self._expands:
            brightest = min(brightest, reach)
        marks = np.stack([self.source_light.black, neutral, neutral * min(reach, 1), neutral * brightest], axis=1)
        black, white, dimmed_white, peak = self.match(marks).T
        self._tone = self._plan_tone(black, white, float(dimmed_white[1] / white[1]), float(peak[1]))
        top = self._tone.peak if self._tone else float(peak[1])
        if options.gamut != "none":
            top = min(top, float(self.destination_light.top[1]))
        self.output_peak = top * destination.luminance  # cd/m²
        self._gamut = self._plan_gamut()
        self._hk = self._plan_hk(white / white[1])

    def _source_peak(self) -> float:
        """The brightest content, relative to diffuse white."""
        source, stated = self.source, self.options.peak
        if isinstance(stated, str):
            raise UsageError("--peak auto needs an image to measure; give a number in cd/m²")
        unbounded = source.device.is_linear or source.device.is_hdr
        possible = (PQ_LUMINANCE if source.device.is_hdr else np.inf) if unbounded else source.peak
        return float(np.clip(min(stated or source.peak, possible) / source.luminance, 1, BRIGHTEST))

    @property
    def _expands(self) -> bool:
        is_sdr = self.source.peak == self.source.luminance and self.source_peak == 1
        return is_sdr and Tone.has_room(self.destination.peak, self.destination.luminance)

    def _plan_tone(self, black: Array, white: Array, white_level: float, peak: float) -> Tone | None:
        if self.options.tone == "none" or self.is_identity:
            return None
        tone = Tone(
            self.destination_light,
            black,
            white,
            peak,
            white_level=white_level,
            expand=self.options.highlights if self._expands else 0.0,
            has_true_black=not self.source_light.black.any(),
        )
        return None if tone.is_identity else tone

    def _plan_gamut(self) -> GamutMap | None:
        if self.options.gamut == "none" or self.destination.device.channels == 1 or self.is_identity:
            return None
        surface = self.tone(self.match(self.source_light.surface(SOURCE_STEPS, self.source_peak)))
        gamut = GamutMap(self.destination_light, make_real(surface), compress=self.options.gamut == "compress")
        # Linear and PQ values can lie outside their own gamut or above their stated peak.
        may_stray = self.source.device.is_linear or self.source.device.is_hdr
        return gamut if gamut.source_overflows or may_stray else None

    def _plan_hk(self, white: Array) -> Compensation | None:
        loses_chroma = self._gamut is not None or self.destination.device.channels == 1
        if self.options.hk == "off" or not self.options.hk_strength or not loses_chroma:
            return None
        # Fully adapted to the matched white, so that greys have no chroma to lose.
        conditions = replace(conditions_of(self.destination), white=xyz_to_xy(white), adaptation=1.0)
        formula = Formula.under(self.options.hk, conditions)
        return Compensation(formula, self.options.hk_strength, self.destination_light, white)

    def match(self, xyz: Array) -> Array:
        return self._carry(xyz, self.source_model, self.destination_model)

    def match_back(self, xyz: Array) -> Array:
        """What a colour at the destination looks like, as the colour at the source that looks the same."""
        return self._carry(xyz, self.destination_model, self.source_model)

    def _carry(self, xyz: Array, source: Model, destination: Model) -> Array:
        if self._same_conditions:
            return xyz
        # Unmapped colours stay as they are, even those that no light gives, so that such a match can be undone.
        appearance = source.forward(xyz if self.options.gamut == "none" else make_real(xyz))
        if self.options.match == "brightness":
            assert isinstance(source, BrightnessModel) and isinstance(destination, BrightnessModel)
            J, C = destination.relative(*source.absolute(appearance))
            appearance = appearance._replace(J=J, C=C)
        return destination.inverse(appearance)

    def tone(self, xyz: Array) -> Array:
        return self._tone(xyz) if self._tone else xyz

    def gamut(self, xyz: Array) -> Array:
        if self._gamut is None:
            return self._hk.to_gray(make_real(xyz)) if self._hk else xyz
        return self._hk.around(self._gamut, make_real(xyz)) if self._hk else self._gamut(make_real(xyz))

    def finish(self, toned: Array) -> Array:
        """The steps after tone, to code values."""
        return self.destination_light.encode(self.gamut(toned), clip=self.options.gamut != "none")

    def trace_xyz(self, source: Array) -> Trace:
        matched = self.match(source)
        toned = self.tone(matched)
        return Trace(source, matched, toned, self.finish(toned))

    def trace(self, code: Array) -> Trace:
        source = self.source_light.decode(code)
        return Trace(source, source, source, self(code)) if self.is_identity else self.trace_xyz(source)

    def __call__(self, code: Array) -> Array:
        if self.is_identity:
            return np.nan_to_num(code, nan=0.0, neginf=0.0, posinf=self.source_peak)
        return self.trace(code).code


class Pipeline:
    """Turns the source's code values into the destination's that look the same."""

    def __init__(self, source: Profile, destination: Profile, options: Options | None = None) -> None:
        self._steps = Steps(source, destination, options or Options())

    def __call__(self, colours: ArrayLike) -> Array:
        """Code values with channels last, to floats from 0 to 1 (beyond, for linear HDR).

        Floats count from 0 to 1, and uint8 and uint16 over their whole range. float64 stays float64.
        """
        pixels = np.asarray(colours)
        channels = self._steps.source.device.channels
        if pixels.shape[-1:] != (channels,):
            raise UsageError(f"the source has {channels} channels, but the colours have the shape {pixels.shape}")
        scale = 1 / np.iinfo(pixels.dtype).max if pixels.dtype in (np.uint8, np.uint16) else 1.0
        if scale == 1 and pixels.dtype.kind in "iu" and pixels.size and pixels.max() > 1:
            raise UsageError("whole numbers above 1 have no known range; pass uint8, uint16, or floats from 0 to 1")
        flat = pixels.reshape(-1, channels)
        precision = np.float32 if pixels.dtype.itemsize <= 4 else np.float64
        result = np.empty((len(flat), self._steps.destination.device.channels), precision)
        for start in range(0, len(flat), TILE):
            planes: Array = np.ascontiguousarray(flat[start : start + TILE].T, dtype=precision)
            result[start : start + TILE] = self._steps(planes * scale).T
        return result.reshape(*pixels.shape[:-1], result.shape[1])
