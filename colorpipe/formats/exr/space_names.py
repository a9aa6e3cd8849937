"""Colour spaces by the names that OpenColorIO configurations and renderers give them."""

import re
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...devices.base import Device
from ...devices.curves import LINEAR
from ...devices.matrix import rows_of
from ...devices.named import DEVICES, EQUAL_ENERGY_XYZ, RGB_DEVICES, recognise

# These leave the primaries open, as a file with no tag does.
_VAGUE = re.compile(r"(scene)?lin(ear)?|(utility)?raw|data|noncolou?r|none|unknown|default|auto|")
_ACES = {
    "acescg": re.compile(r"(aces)*(cg|ap1)(acescg|ap1)?"),
    "aces2065": re.compile(r"(aces)+(20651?)?(ap0)?|ap0(aces20651)?"),
}
# Without the word "linear" these are names of encodings with a curve.
_GAMUTS = {
    "srgb": re.compile(r"(709|srgb)+(i?d65)?"),
    "display-p3": re.compile(r"(dci)?p3d65|displayp3"),
    "dci-p3": re.compile(r"dcip3|p3dci"),
    "rec2020": re.compile(r"2020(i?d65)?"),
    "adobe-rgb": re.compile(r"adobe(rgb)?(1998)?"),
    "prophoto": re.compile(r"prophoto(rgb)?|rimmromm(prophoto)?"),
}
_XYZ = {"xyzd65": DEVICES["xyz"], "xyz": DEVICES["xyz"], "xyze": EQUAL_ENERGY_XYZ}
_CURVES = re.compile(r"log|acescc|adx|pq|2084|hlg|1886|gamma|^g\d\d|encoded|texture|intermediate")
_FILLERS = re.compile(r"lin(ear)?|scene|referred|utility|ocio|itur?|rec|bt|cie|display$")


def bare(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def is_vague(name: str) -> bool:
    return bool(_VAGUE.fullmatch(bare(name)))


def has_curve(name: str) -> bool:
    """Whether it surely has. Unreal gives "sRGB" as the name of primaries alone."""
    return bool(_CURVES.search(bare(name)))


def named_device(name: str) -> Device:
    """Raises ValueError unless it is the name of a linear space."""
    gamut = _FILLERS.sub("", bare(name))
    if gamut in _XYZ:
        return _XYZ[gamut]
    for device, spellings in (_ACES | _GAMUTS if "lin" in bare(name) else _ACES).items():
        if spellings.fullmatch(gamut):
            return recognise(replace(RGB_DEVICES[device].with_curve(LINEAR), name=name))
    if camera := _studio_device(bare(name)):
        return camera
    raise ValueError(f"{name!r} is not a linear colour space that is known (--assume DEVICE says what the pixels are)")


@lru_cache(maxsize=16)
def _studio_device(name: str) -> Device | None:
    """A linear space of the ACES studio configuration, which has the cameras' gamuts."""
    import PyOpenColorIO as ocio

    config, aces = ocio.Config.CreateFromBuiltinConfig("studio-config-latest"), RGB_DEVICES["aces2065"]
    for space in config.getColorSpaces():
        if space.getEncoding() == "scene-linear" and name in map(bare, [space.getName(), *space.getAliases()]):
            to_aces = config.getProcessor(space.getName(), "ACES2065-1").getDefaultCPUProcessor()
            columns = np.array([to_aces.applyRGB(primary) for primary in np.eye(3).tolist()])
            return replace(aces, name=space.getName(), rows=rows_of(aces.matrix @ columns.T))
    return None
