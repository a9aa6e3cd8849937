"""The metadata in an EXR header, and which attributes are still true of a converted picture."""

import base64
import re

from ..metadata.exif import attach_exif
from ..picture import Picture
from .colour import names_a_space
from .header import DEFAULTS, EXIF, XMP, Part

_STORAGE = {
    *("channels", "compression", "dataWindow", "displayWindow", "lineOrder", "tiles", "type", "name", "version"),
    *("chunkCount", "maxSamplesPerPixel", "deepImageState", "view", "multiView", "textureformat", "xDensity"),
    *("BlenderMultiChannel", "nuke/full_layer_names", "nuke/node_hash", XMP, EXIF),
}
_STORAGE_TYPES = ("chlist", "compression", "tiledesc", "preview", "idmanifest", "chromaticities")
# What describes the old colours, the old samples, or layers that are left out.
_STALE = re.compile(
    r"chromaticit|primaries|whiteLuminance|adoptedNeutral|acesImageContainer|colorInterop|(?<![a-z])(ocio|icc|cicp)"
    r"|gamma|transferFunction|(rendering|lookMod|view|display|output)_?Transform|CompressionLevel|^oiio:|^cryptomatte/",
    re.IGNORECASE,
)
_TYPES_BY_SIZE = {
    1: "envmap lineOrder deepImageState",
    4: "int float",
    8: "double rational timecode v2i v2f",
    12: "v3i v3f",
    16: "box2i box2f v2d",
    24: "v3d",
    28: "keycode",
    36: "m33f",
    64: "m44f",
    72: "m33d",
    128: "m44d",
}
_SIZES = {kind: size for size, kinds in _TYPES_BY_SIZE.items() for kind in kinds.split()}


def read_metadata(picture: Picture, part: Part) -> None:
    metadata = picture.metadata
    metadata.xmp = part.value(XMP) or None
    if part.value(EXIF):
        try:
            attach_exif(picture, base64.b64decode(part.value(EXIF), validate=True))
        except ValueError:
            picture.warnings.append("its EXIF is ignored: it is damaged")
    for name, attribute in part.attributes.items():
        is_stale = name in _STORAGE or attribute[0] in _STORAGE_TYPES or _STALE.search(name) or names_a_space(name)
        if is_stale or attribute == DEFAULTS.get(name):
            continue
        if _is_sound(part, name):
            metadata.attributes[name] = attribute
        else:
            picture.warnings.append(f"its attribute {name!a} is dropped: it is damaged")
    if density := part.positive("xDensity"):
        aspect = part.positive("pixelAspectRatio") if metadata.attributes.pop("pixelAspectRatio", None) else None
        metadata.resolution = (density, density * (aspect or 1))


def has_fixed_size(kind: str) -> bool:
    """Whether this is one of EXR's own types of a few numbers."""
    return kind in _SIZES


def _is_sound(part: Part, name: str) -> bool:
    """OpenEXR would refuse an output that carried one that is not."""
    kind, value = part.attributes[name]
    if not kind or len(value) != _SIZES.get(kind, len(value)) or kind != DEFAULTS.get(name, (kind,))[0]:
        return False
    if name == "pixelAspectRatio":
        return 1e-5 < (part.positive(name) or 0) < 1e5
    if name == "screenWindowWidth":
        return bool(part.numbers(name, "f")[0] >= 0)
    if kind == "stringvector":
        try:
            part.texts(name)
        except ValueError:
            return False
    return kind != "floatvector" or len(value) % 4 == 0
