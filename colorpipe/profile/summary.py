"""A profile's values as people read them."""

from ..colorimetry.cie import Chromaticity
from ..colorimetry.whites import white_name
from .record import Profile


def _white(xy: Chromaticity) -> str:
    return white_name(xy) or f"x {xy[0]:.4f}, y {xy[1]:.4f}"


def in_words(profile: Profile) -> dict[str, str]:
    values = profile.as_dict()
    words = {
        "Profile": profile.name,
        "Description": profile.description,
        "Medium": profile.medium,
        "Device": profile.device.name,
        "White": _white(profile.white),
        "Luminance": f"{profile.luminance:.4g} cd/m²",
        "Peak": f"{profile.peak:.4g} cd/m²",
        "Black": f"{profile.black:.3g} cd/m²",
        "Surround": str(values["surround"]),
        "Adaptation": str(values["adaptation"]),
        "Flare": f"{profile.flare * 100:g}%",
        "Background": f"{profile.background:g}%",
        "Adapting luminance": f"{profile.adapting_luminance:.3g} cd/m²",
    }
    return words | ({"Ambient": f"{_white(profile.ambient[0])}, {profile.ambient[1]:.0%}"} if profile.ambient else {})
