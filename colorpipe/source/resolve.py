"""Decide which profile a file's pixels are in: from its tags, its recorded conditions and what the user said."""

from dataclasses import dataclass, replace
from functools import lru_cache

from ..devices.base import Device
from ..devices.coated import CoatedPress
from ..devices.curves import HLG, PQ
from ..devices.icc.write import icc_of
from ..devices.named import DEVICES
from ..errors import FileError, ProfileError
from ..formats.metadata import xmp
from ..formats.picture import PIXEL_KINDS, Picture
from ..profile import Profile, load_profile
from ..profile.load import change_profile
from ..profile.record import with_encoding
from ..profile.recorded import recall
from ..profile.values import LUMINANCE_RANGE
from .choice import SourceChoice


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
