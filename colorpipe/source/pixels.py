"""A picture's samples as the colours that they stand for."""

from collections.abc import Iterator

import numpy as np

from ..formats.picture import Alpha, Picture
from ..profile import Profile
from ..profile.record import light_of
from ..utilities.alpha import unmultiplied
from ..utilities.planes import TILE, Array
from ..utilities.samples import to_planes
from .resolve import Source

ROUNDING = 1.01  # of half floats, code values and primaries, which may put a pixel a little above its peak


def straight_colour(picture: Picture, band: Array, profile: Profile) -> Array:
    """A band's colour as (N, channels), no longer multiplied by alpha."""
    pixels = band.reshape(-1, band.shape[2])
    if picture.alpha is not Alpha.PREMULTIPLIED:
        return pixels[:, : picture.channels]
    return unmultiplied(pixels, may_glow=profile.device.is_linear)[0]


def glowing(picture: Picture, pixels: Array, profile: Profile) -> Array:
    """A premultiplied linear pixel adds its light even where it hides nothing, as a flame does."""
    if picture.alpha is Alpha.PREMULTIPLIED and profile.device.is_linear:
        return np.asarray((pixels[..., :-1] > 0).any(axis=-1))
    return np.zeros(pixels.shape[:-1], bool)


def code_tiles(picture: Picture, profile: Profile) -> Iterator[Array]:
    """The picture's code values as float planes."""
    for band in picture.bands():
        colour = straight_colour(picture, band, profile)
        for start in range(0, len(colour), TILE):
            yield to_planes(colour[start : start + TILE], profile.device.channels)


def measure_peak(picture: Picture, profile: Profile, gain: float = 1) -> float:
    """The luminance of the brightest finite pixel at that exposure, and no less than diffuse white's."""
    light = light_of(profile)
    tiles = (np.nan_to_num(tile, posinf=0.0) for tile in code_tiles(picture, profile))
    return max(1.0, *(float(light.exposed(tile, gain)[1].max()) for tile in tiles)) * profile.luminance


def content_peak(source: Source, gain: float = 1) -> float | None:
    """As stated; or as measured, where it would otherwise be cut off at the profile's peak."""
    stated = source.peak or source.profile.content_peak
    if stated or not source.may_outshine:
        return stated and stated * gain
    measured = measure_peak(source.picture, source.profile, gain)
    return measured if measured > source.profile.peak * ROUNDING else None
