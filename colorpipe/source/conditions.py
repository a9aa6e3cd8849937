"""Where a picture is seen: as the user said, as colorpipe recorded in it, or as is usual for its kind."""

import contextlib
from functools import lru_cache
from typing import NamedTuple

from ..devices.base import Device
from ..devices.curves import PQ
from ..devices.named import DEVICES
from ..errors import ProfileError
from ..formats.metadata import xmp
from ..formats.picture import Picture
from ..profile import Profile, load_profile
from ..profile.load import usual_conditions
from ..profile.recorded import recall
from ..profile.settings import change_profile
from ..profile.values import LUMINANCE_RANGE
from .choice import SourceChoice

_built_in = lru_cache(maxsize=None)(load_profile)


class Place(NamedTuple):
    profile: Profile
    origin: str  # "--from", "recorded" or "assumed"
    peak: float | None = None  # cd/m² of the brightest content, where that was recorded
    warnings: tuple[str, ...] = ()


def _usual(picture: Picture, device: Device | None, rendition: str | None) -> Place:
    if rendition == "hdr":
        return Place(_built_in("hdr-pq"), "assumed")
    is_scene = device is None or (device.is_linear and device.usual_place in (None, "scene"))
    if picture.depth not in ("half", "float") or picture.channels == 4 or not is_scene:
        return Place(
            _built_in("print" if picture.channels == 4 else usual_conditions(device or DEVICES["srgb"])), "assumed"
        )
    scene, stated = _built_in("scene"), picture.tags.luminance
    if stated and not LUMINANCE_RANGE[0] <= stated <= scene.peak:
        warning = f"its white luminance of {stated:g} cd/m² cannot be right; {scene.luminance:g} is assumed"
        return Place(scene, "assumed", warnings=(warning,))
    return Place(change_profile(scene, {"luminance": stated}) if stated else scene, "assumed")


def _recorded(picture: Picture, rendition: str | None) -> Place | None:
    """The conditions that colorpipe wrote into the file. Those of a gain-map file belong to its HDR picture."""
    if picture.tags.device is None or rendition == "sdr":
        return None
    if not (found := xmp.properties(picture.metadata.xmp, xmp.COLORPIPE)):
        return None
    profile, peak = recall({name: texts[0] for name, texts in found.items()}, picture.tags.device)
    return Place(profile, "recorded", peak)


def place_of(picture: Picture, choice: SourceChoice, device: Device | None, rendition: str | None) -> Place:
    """`device` is the one that the file or --assume states."""
    if choice.profile:
        recorded = None
        with contextlib.suppress(ValueError, ProfileError):
            recorded = _recorded(picture, rendition) if device and device.curve == PQ and not choice.assume else None
        # PQ is absolute, so its peak is the same in any room.
        return Place(choice.profile, "--from", recorded.peak if recorded else None)
    place = _usual(picture, device or choice.set_device, rendition)
    try:
        place = (None if choice.assume else _recorded(picture, rendition)) or place
    except (ValueError, ProfileError) as error:
        warning = f"its recorded viewing conditions are not used: {error}; name them with --from"
        place = place._replace(warnings=(warning, *place.warnings))
    return place._replace(profile=change_profile(place.profile, choice.settings)) if choice.settings else place
