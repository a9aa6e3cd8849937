"""Decide which profile a file's pixels are in: from its tags, its recorded conditions and what the user said."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from .colorimetry import Array
from .devices.base import Device
from .devices.coated import CoatedPress
from .devices.curves import HLG, PQ
from .devices.icc_write import icc_of
from .devices.named import DEVICES
from .engine.samples import alpha_divisor, to_float, to_planes
from .errors import FileError, ProfileError
from .formats import xmp
from .formats.picture import PIXEL_KINDS, Alpha, Picture
from .pipeline import TILE
from .profile import Profile, load_profile
from .profile.device import read_device
from .profile.load import change_profile, read_settings
from .profile.record import light_of, with_encoding
from .profile.recorded import recall
from .profile.values import LUMINANCE_RANGE


@dataclass(frozen=True)
class SourceChoice:
    """What the user said about the source: --from, --set from.KEY and --assume."""

    profile: Profile | None = None  # with the settings already applied
    settings: Mapping[str, Any] = field(default_factory=dict)
    assume: Device | None = None

    @classmethod
    def parse(
        cls, profile: str | None = None, settings: Mapping[str, Any] | None = None, assume: str | None = None
    ) -> "SourceChoice":
        read_settings(settings or {})  # a wrong one is refused now, not at each file
        try:
            device = None if assume is None else read_device(assume, Path())
        except ValueError as error:
            raise ProfileError(f"--assume: {error}") from error
        return cls(None if profile is None else load_profile(profile, settings), settings or {}, device)

    def without_file(self) -> Profile:
        """The source where there are no tags to read: for LUTs and single colours."""
        profile = self.profile or load_profile("srgb", self.settings)
        return with_encoding(profile, self.assume) if self.assume else profile


@dataclass(frozen=True)
class Source:
    profile: Profile
    device_origin: str  # the tag that won, "--assume", or "assumed"
    conditions_origin: str  # "--from", "recorded" or "assumed"
    peak: float | None  # cd/m² of the brightest content, if the file says
    notes: tuple[str, ...] = ()


_built_in = lru_cache(maxsize=None)(load_profile)


def _usual_profile(picture: Picture, device: Device | None) -> Profile:
    curve = device.curve if device else None
    if curve in (PQ, HLG) or picture.tags.rendition == "hdr":
        return _built_in("hdr-hlg" if curve == HLG else "hdr-pq")
    if picture.depth in ("half", "float") and picture.channels != 4 and (device is None or device.is_linear):
        scene, stated = _built_in("scene"), picture.tags.luminance
        if stated and not LUMINANCE_RANGE[0] <= stated <= scene.peak:
            picture.warnings.append(
                f"its white luminance of {stated:g} cd/m² cannot be right; {scene.luminance:g} is assumed"
            )
        elif stated:
            return change_profile(scene, {"luminance": stated})
        return scene
    return _built_in("print" if picture.channels == 4 else "srgb")


def _recorded(picture: Picture) -> tuple[Profile, float] | None:
    """The conditions that colorpipe wrote into the file. Those of a gain-map file belong to its HDR picture."""
    if picture.tags.device is None or picture.tags.rendition == "sdr":
        return None
    try:
        found = xmp.properties(picture.metadata.xmp, xmp.COLORPIPE)
        return recall({name: texts[0] for name, texts in found.items()}, picture.tags.device) if found else None
    except (ValueError, ProfileError) as error:
        picture.warnings.append(f"its recorded viewing conditions are not used: {error}; name them with --from")
        return None


def resolve_source(picture: Picture, choice: SourceChoice, name: str) -> Source:
    # A gain map has already been applied to the picture as --assume had it read.
    is_recovered = picture.tags.rendition == "hdr"
    stated, peak = picture.tags.device if is_recovered else choice.assume or picture.tags.device, picture.tags.peak
    notes: list[str] = []
    if choice.profile:
        profile, conditions_origin = choice.profile, "--from"
    else:
        if not choice.assume and (recorded := _recorded(picture)):
            (profile, peak), conditions_origin = recorded, "recorded"
        else:
            profile, conditions_origin = _usual_profile(picture, stated), "assumed"
        if choice.settings:
            profile = change_profile(profile, choice.settings)
    if picture.tags.headroom:
        peak = picture.tags.headroom * profile.luminance
    if "peak" in choice.settings:
        peak = None
    # Our own profile for a device is that device, but for the rounding of its numbers.
    device = profile.device if stated is None or stated.icc == icc_of(profile.device) else stated
    origin = "--assume" if choice.assume else picture.tags.origin if stated else "assumed"
    if stated is None and picture.channels == 4 and device.channels != 4:
        device = CoatedPress()
        notes.append(f"CMYK without a profile is read as {device.name}; --assume PRESS.icc gives the real one")
    if stated is None and picture.tags.is_linear and not device.is_linear:
        device = DEVICES["linear-srgb"]
    is_named = choice.profile is not None or "device" in choice.settings
    if is_named and stated and not (choice.assume or is_recovered) and device != profile.device:
        notes.append(
            f"its {origin} says {device.name}, which overrules {profile.device.name}, the device of {profile.name}; "
            "--assume DEVICE overrules the file"
        )
    if device.channels != picture.channels and (picture.channels, device.channels) != (1, 3):
        raise FileError(
            f"{name}: its pixels are {PIXEL_KINDS[picture.channels]}, but the device {device.name} is "
            f"{PIXEL_KINDS[device.channels]}; name one that fits with --assume"
        )
    profile = replace(profile, device=device) if device == profile.device else with_encoding(profile, device)
    return Source(profile, origin, conditions_origin, peak, tuple(notes))


def straight_colour(picture: Picture, band: Array, profile: Profile) -> Array:
    """A band's colour as (N, channels), no longer multiplied by alpha."""
    pixels = band.reshape(-1, band.shape[2])
    if picture.alpha is not Alpha.PREMULTIPLIED:
        return pixels[:, : picture.channels]
    colour = to_float(pixels[:, :-1])
    with np.errstate(over="ignore", invalid="ignore"):
        return colour / alpha_divisor(colour, to_float(pixels[:, -1:]), may_glow=profile.device.is_linear)


def code_tiles(picture: Picture, profile: Profile) -> Iterator[Array]:
    """The picture's code values as float planes."""
    for band in picture.bands():
        colour = straight_colour(picture, band, profile)
        for start in range(0, len(colour), TILE):
            yield to_planes(colour[start : start + TILE], profile.device.channels)


def measure_peak(picture: Picture, profile: Profile) -> float:
    """The luminance of the brightest finite pixel, and no less than diffuse white's."""
    light = light_of(profile)
    tiles = (np.nan_to_num(tile, posinf=0.0) for tile in code_tiles(picture, profile))
    return max(1.0, *(float(light.decode(tile)[1].max()) for tile in tiles)) * profile.luminance


def describe(picture: Picture, source: Source) -> dict[str, Any]:
    """What was found in a file and what is assumed, for `info` and for reports."""
    metadata = picture.metadata
    carried = {"EXIF": metadata.exif, "XMP": metadata.xmp, "resolution": metadata.resolution}
    return {
        "format": picture.format,
        "width": picture.width,
        "height": picture.height,
        "pixels": PIXEL_KINDS[picture.channels],
        "depth": picture.depth,
        "alpha": picture.alpha.value,
        "orientation": picture.orientation,
        "tags": picture.tags.found,
        "device": source.profile.device.name,
        "device_from": source.device_origin,
        "conditions_from": source.conditions_origin,
        "content_peak": source.peak,
        "profile": source.profile.as_dict(),
        "metadata": [kind for kind, content in carried.items() if content],
        "warnings": [*picture.warnings, *source.notes],
    }
