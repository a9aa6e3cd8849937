"""The colour that shows through transparency where alpha is not kept."""

import re

import numpy as np

from ..colorimetry.cie import bradford
from ..devices.named import DEVICES
from ..errors import UsageError, suggest
from ..mapping.tone import largest_luminance
from ..profile.record import Profile, conditions_of, light_of
from ..utilities.planes import Array

Srgb = tuple[int, int, int]
WHITE: Srgb = (255, 255, 255)


def parse_colour(text: str) -> Srgb:
    from PIL import ImageColor

    name = text.strip().lower()
    try:
        red, green, blue, *alpha = ImageColor.getrgb(f"#{name}" if re.fullmatch("[0-9a-f]{6}", name) else name)
    except ValueError:
        near = suggest(name, [*ImageColor.colormap, "none"])
        fix = near if near.endswith("?") else "give a CSS name such as white, '#808080' in quotes, or none"
        raise UsageError(f"--flatten: '{text[:40]}' is not a colour; {fix}") from None
    if max(red, green, blue) > 255 or alpha not in ([], [255]):
        raise UsageError(f"--flatten: '{text[:40]}' is not an opaque colour with values up to 255")
    return red, green, blue


def backdrop_code(colour: Srgb, destination: Profile) -> Array:
    """The code values of an sRGB colour, with its white the one that the destination's observer adopts.

    No model or mapping moves it, since it is chosen to meet a page of that colour.
    """
    light, white, srgb = light_of(destination), conditions_of(destination).white_xyz, DEVICES["srgb"]
    xyz = bradford(srgb.white_xyz, white) @ srgb.to_xyz(np.array(colour)[:, None] / 255)
    veil = float(light.veil[1])
    lit = xyz * (min(largest_luminance(light, white), 1) - veil) + white[:, None] * veil
    return light.encode(lit)[:, 0].astype(np.float32)
