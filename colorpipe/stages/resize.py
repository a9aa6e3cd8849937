"""Fit a picture inside a box, in linear light and weighted by alpha."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..errors import UsageError
from ..formats.picture import Alpha, Picture
from ..profile.record import Profile, light_of
from ..utilities.alpha import opacity, unmultiplied
from ..utilities.planes import Array
from .mixing import finite, mixing_of
from .resample import Resampler

Size = tuple[int, int]
Box = tuple[int | None, int | None]


def parse_box(text: str) -> Box:
    side = r"\s*([1-9]\d{0,8})?\s*(?:px)?\s*"
    found = re.fullmatch(f"{side}(?:([x×*]){side})?", text.lower())
    if not found or not (found[1] or found[3]):
        raise UsageError(f"--resize {text}: write pixels as WxH (1920x1080), Wx, xH, or one number for the longer side")
    width, height = (int(number) if number else None for number in (found[1], found[3]))
    return width, height if found[2] else width


def fitted_size(size: Size, box: Box, *, frame: Size | None = None, enlarges: bool = False) -> Size:
    """At the scale that fits the frame, which is usually the picture itself, into the box."""
    width, height = size
    scale = min(limit / side for limit, side in zip(box, frame or size, strict=True) if limit)
    scale = scale if enlarges else min(scale, 1)
    return max(1, int(width * scale + 0.5)), max(1, int(height * scale + 0.5))


class _Linear:
    """Bands of code values to bands of light times alpha, and back."""

    def __init__(self, picture: Picture, profile: Profile) -> None:
        self._mixing, self.channels = mixing_of(light_of(profile).device, picture.channels)
        self._alpha = picture.alpha
        # Such samples are what is wanted already, with any light that they add where alpha is 0.
        self._is_ready = picture.alpha is Alpha.PREMULTIPLIED and profile.device.is_linear
        self._is_bounded = False

    def _weighted(self, pixels: Array) -> Array:
        if self._alpha is Alpha.NONE:
            return self._mixing.to_linear(pixels)
        alpha = opacity(pixels)[:, None]
        if self._is_ready:
            return np.hstack([finite(pixels[:, :-1]), alpha])
        colour = unmultiplied(pixels, may_glow=False)[0] if self._alpha is Alpha.PREMULTIPLIED else pixels[:, :-1]
        return np.hstack([self._mixing.to_linear(colour) * alpha, alpha])

    def _code(self, pixels: Array) -> Array:
        if self._alpha is Alpha.NONE:
            return self._mixing.from_linear(pixels)
        colour, weight = pixels[:, :-1], pixels[:, -1:]
        # The weights add up to 1 only to their rounding, and an opaque pixel must stay opaque.
        alpha = np.where(weight > 1 - 1e-6, np.float32(1), weight)
        if not self._is_ready:
            colour = self._mixing.from_linear(colour / np.where(weight > 0, weight, np.float32(1)))
            colour = colour * alpha if self._alpha is Alpha.PREMULTIPLIED else colour
        return np.hstack([colour, alpha])

    def forward(self, band: Array) -> Array:
        self._is_bounded = band.dtype.kind == "u"
        pixels = self._weighted(band.reshape(-1, band.shape[2]))
        return np.ascontiguousarray(pixels, np.float32).reshape(*band.shape[:2], -1)

    def back(self, band: Array) -> Array:
        pixels = self._code(band.reshape(-1, band.shape[2]))
        pixels = pixels.clip(0, 1) if self._is_bounded else pixels
        return np.ascontiguousarray(pixels, np.float32).reshape(*band.shape[:2], -1)


def resized(picture: Picture, profile: Profile, size: Size, threads: int = 1) -> Picture:
    """The picture at that size, as floats of the same device."""
    old = picture.width, picture.height
    if size == old:
        return picture
    linear, read = _Linear(picture, profile), picture.bands

    def bands() -> Iterator[Array]:
        return Resampler(old, size, threads)(read(), linear.forward, linear.back)

    return replace(picture, width=size[0], height=size[1], channels=linear.channels, bands=bands, original_size=old)
