"""Image files to arrays, and back."""

import logging
import os
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ..devices.codes import checked_codes
from ..devices.curves import PQ, PQ_LUMINANCE
from ..errors import UsageError
from ..formats import open_picture
from ..formats.bands import join_bands, split_bands
from ..formats.picture import Alpha, Picture
from ..profile.load import ProfileLike, as_profile
from ..profile.record import Profile
from ..recipe import Recipe
from ..render import Render
from ..source.choice import SourceChoice
from ..source.pixels import ROUNDING, content_peak, measure_peak
from ..source.resolve import Source, resolve_source
from ..utilities.alpha import opacity, unmultiplied
from ..utilities.machine import usable_cores
from ..utilities.planes import Array
from ..utilities.samples import quantise

log = logging.getLogger("colorpipe")
_DEPTHS = {"uint8": "8", "uint16": "16", "float16": "half", "float32": "float"}


def _straight(band: Array, source: Source) -> Array:
    """The band with the channels of the profile's device, and with straight alpha."""
    picture, device = source.picture, source.profile.device
    if band.dtype.kind == "f":
        band = band.astype(np.float32)
    if picture.alpha is Alpha.PREMULTIPLIED:
        pixels = band.reshape(-1, band.shape[2])
        colour = unmultiplied(pixels, may_glow=device.is_linear)[0]
        band = quantise(np.column_stack([colour, opacity(pixels)]), _DEPTHS[band.dtype.name]).reshape(band.shape)
    return band if picture.channels == device.channels else np.concatenate([band[..., [0, 0]], band], axis=2)


def read_image(path: str | os.PathLike[str], *, hdr: bool = False) -> tuple[Array, Profile]:
    """A file's upright pixels, of shape (height, width, channels), and the profile that `render` would read it with.

    Straight alpha, if the file has any, is one more channel. A file with a gain map gives its SDR picture, or
    with `hdr` its HDR one.
    """
    with open_picture(Path(path)) as picture:
        source = resolve_source(picture, SourceChoice(), os.fspath(path), hdr=hdr)
        pixels = join_bands((_straight(band, source) for band in source.picture.bands()), picture.height)
        peak = content_peak(source)
    for warning in (*source.warnings, *source.notes):
        log.warning("%s: %s", path, warning)
    return pixels, replace(source.profile, content_peak=peak)


def _as_picture(pixels: ArrayLike, profile: Profile) -> Picture:
    channels = profile.device.channels
    is_flat_grey = channels == 1 and np.ndim(pixels) == 2
    codes = checked_codes(np.atleast_3d(pixels) if is_flat_grey else pixels, profile.device, may_have_alpha=True)
    if codes.ndim != 3 or not codes.size:
        raise UsageError(f"a picture has the shape (height, width, channels), not {codes.shape}")
    if codes.dtype.name not in _DEPTHS:
        codes = codes.astype(np.float32)
    height, width, samples = codes.shape
    alpha = Alpha.STRAIGHT if samples > channels else Alpha.NONE
    return Picture("array", width, height, channels, _DEPTHS[codes.dtype.name], lambda: split_bands(codes), alpha)


def _holding(profile: Profile, picture: Picture) -> Profile:
    """The profile with room for the brightest pixel, so that nothing is mapped and the file states a true peak."""
    if not (profile.device.is_linear or profile.device.curve == PQ):
        return replace(profile, content_peak=None)
    brightest = measure_peak(picture, profile)
    if profile.device.curve == PQ:
        brightest = min(brightest, PQ_LUMINANCE)
    stated = profile.content_peak or profile.peak
    content = stated if brightest <= stated * ROUNDING else brightest
    return replace(profile, peak=max(profile.peak, content), content_peak=content)


def write_image(
    path: str | os.PathLike[str],
    pixels: ArrayLike,
    profile: ProfileLike,
    *,
    depth: int | str | None = None,
    quality: int | None = None,
) -> None:
    """Write code values of the profile's device, tagged and with the conditions recorded, as `render` does.

    One channel more than the device has is straight alpha.
    """
    place = as_profile(profile)
    picture = _as_picture(pixels, place)
    place = _holding(place, picture)
    recipe = Recipe(
        place,
        SourceChoice(place),
        depth=None if depth is None else str(depth),
        quality=quality,
        exact=True,
    )
    encoding = recipe.encoding(Path(path).suffix, path)
    Render(picture, os.fspath(path), recipe, encoding, usable_cores()).save(Path(path))
    is_bounded = encoding.depth_for(picture.depth) not in ("half", "float") and picture.depth in ("half", "float")
    if is_bounded and any((band > ROUNDING).any() for band in picture.bands()):
        log.warning("%s: code values above 1 are clipped; a float TIFF would hold them", path)
