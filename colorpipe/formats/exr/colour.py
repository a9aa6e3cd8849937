"""What an EXR header says about colour."""

import contextlib
import re
from dataclasses import replace
from functools import partial

import numpy as np

from ...colorimetry.cie import D65_XY
from ...devices.base import Device
from ...devices.curves import LINEAR
from ...devices.matrix import GrayDevice, MatrixDevice, primaries_matrix
from ...devices.named import BT709, DEVICES
from ...utilities.planes import Array
from ..picture import Picture
from ..tagging import apply_tag, chromaticity_device
from .header import Part
from .space_names import bare, has_curve, is_vague, named_device

_ACES_FLAG, _INTEROP_ID, _NEUTRAL = "acesImageContainerFlag", "colorInteropID", "adoptedNeutral"
_XYZ_CHROMATICITIES = (1, 0, 0, 1, 0, 0, 1 / 3, 1 / 3)
# Each renderer has an attribute of its own: arnold/color_space, unreal/colorSpace/destination, oiio:ColorSpace...
_SPACE = re.compile(r"(colou?r|render|rendering|working)space")
# Compositors also pass on what the files that they read said of themselves.
_OF_SOMETHING_ELSE = re.compile(r"input|source|texture|display|view|config|icc|exif|^raw|camera|r3d|arri|quicktime")
_WORKING = re.compile(r"(rendering|working)(colou?r)?space")
_SAME_WHITE, _SAME_MATRIX = 5e-4, 2e-3


def names_a_space(attribute: str) -> bool:
    return bool(_SPACE.search(bare(attribute)))


def with_shared(part: Part, first: Part) -> Part:
    """Writers put what is true of the whole file in its first header alone."""

    def is_space(name: str) -> bool:
        return name in (_ACES_FLAG, _INTEROP_ID, "chromaticities") or names_a_space(name)

    has_own = any(map(is_space, part.attributes))
    shared = {name: value for name, value in first.attributes.items() if not (has_own and is_space(name))}
    return replace(part, attributes=shared | part.attributes)


def read_colour(picture: Picture, part: Part, *, is_xyz: bool) -> None:
    if is_xyz:
        apply_tag(picture, "channel names", "channels X, Y and Z", lambda: DEVICES["xyz"])
    if part.value(_ACES_FLAG) == b"\1\0\0\0":
        apply_tag(picture, "ACES container flag", "ACES container flag", lambda: DEVICES["aces2065"])
    if not is_vague(name := part.text(_INTEROP_ID)):
        apply_tag(picture, _INTEROP_ID, f"{_INTEROP_ID} {name!a}", partial(named_device, name))
    if "chromaticities" in part.attributes:
        apply_tag(picture, "chromaticities", "chromaticities", lambda: _described_device(part, picture.channels))
    for attribute in _space_attributes(part):
        _apply_name(picture, ascii(attribute)[1:-1], part.text(attribute))
    if _NEUTRAL in part.attributes and picture.channels == 3:
        _adopt_neutral(picture, part)
    if luminance := part.positive("whiteLuminance"):
        picture.tags.luminance = luminance
        picture.tags.found.append(f"whiteLuminance {luminance:g} cd/m²")


def luminance_weights(part: Part) -> Array:
    if "chromaticities" not in part.attributes:
        return primaries_matrix(BT709, D65_XY)[1].astype(np.float32)
    red, green, blue, white = _chromaticities(part)
    return primaries_matrix((red, green, blue), white)[1].astype(np.float32)


def _chromaticities(part: Part) -> list[tuple[float, float]]:
    values = [round(value, 7) for value in part.numbers("chromaticities", "8f")]
    if not all(abs(value) < 100 for value in values):
        raise ValueError("its chromaticities cannot be right")
    return list(zip(values[::2], values[1::2], strict=True))


def _described_device(part: Part, channels: int) -> Device:
    red, green, blue, white = _chromaticities(part)
    if np.allclose([*red, *green, *blue, *white], _XYZ_CHROMATICITIES, rtol=0, atol=1e-3):
        return DEVICES["xyz"]
    device = chromaticity_device("EXR chromaticities", (red, green, blue), white, LINEAR)
    return GrayDevice("linear grey", LINEAR, device.white) if channels == 1 else device


def _space_attributes(part: Part) -> list[str]:
    """Those that name the space of the pixels. The space that they were rendered in counts only if none does."""
    found = [
        name
        for name, (kind, _) in part.attributes.items()
        if kind == "string" and names_a_space(name) and not _OF_SOMETHING_ELSE.search(bare(name))
        if not is_vague(part.text(name))
    ]
    # OpenImageIO passes a renderer's attribute on, and adds its own: a guess of Rec. 709, or what it converted to.
    guess = "709" in part.text("oiio:ColorSpace")
    found.sort(key=lambda name: (name == "oiio:ColorSpace") == guess)
    return ([name for name in found if not _WORKING.search(bare(name))] or found)[:4]


def _apply_name(picture: Picture, attribute: str, name: str) -> None:
    winner = picture.tags.device
    apply_tag(picture, attribute, f"{attribute} {name!a}", partial(named_device, name))
    if isinstance(winner, MatrixDevice) and _contradicts(name, winner):
        picture.warnings.append(
            f"its {attribute} says {name!r}, but it is read by its {picture.tags.origin} as {winner.name}; "
            "--assume DEVICE settles it"
        )


def _contradicts(name: str, device: MatrixDevice) -> bool:
    try:
        named = named_device(name)
    except ValueError:
        return has_curve(name)
    return isinstance(named, MatrixDevice) and bool(np.abs(named.matrix - device.matrix).max() > _SAME_MATRIX)


def _adopt_neutral(picture: Picture, part: Part) -> None:
    """The primaries still give the stimulus, and the neutral is the stimulus that looks white."""
    device = picture.tags.device or DEVICES["linear-srgb"]
    assert isinstance(device, MatrixDevice)
    x, y = 0.0, 0.0
    with contextlib.suppress(ValueError):
        x, y = (round(value, 7) for value in part.numbers(_NEUTRAL, "2f"))
    if not (min(x, y) > 0.1 and x + y < 1):
        picture.warnings.append(f"its {_NEUTRAL} is ignored: it is not a white")
        return
    picture.tags.found.append(f"{_NEUTRAL} {x:.4f}, {y:.4f}")
    if not np.allclose((x, y), device.white, rtol=0, atol=_SAME_WHITE):
        picture.tags.origin = picture.tags.origin if picture.tags.device else _NEUTRAL
        name = f"{device.name} with its neutral at {x:.4f}, {y:.4f}"
        picture.tags.device = replace(device, name=name, white=(x, y), is_absolute=False)
