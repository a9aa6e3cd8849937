"""Reads OpenEXR. The picture is the data window."""

import base64
import contextlib
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import BinaryIO

import numpy as np

from ...colorimetry.cie import D65_XY
from ...devices.base import Device
from ...devices.curves import LINEAR
from ...devices.matrix import GrayDevice, primaries_matrix
from ...devices.named import BT709, DEVICES, RGB_DEVICES, recognise
from ...utilities.planes import Array
from ..bands import split_bands
from ..metadata.exif import attach_exif
from ..picture import DEPTH_TYPES, Alpha, Picture, Request
from ..tagging import apply_tag, chromaticity_device
from .decode import decode_planes, decode_subsampled
from .layout import EXIF, FLOAT, HALF, UINT, XMP, Part, read_layout, single_part

_LUMINANCE_CHROMA = ["Y", "RY", "BY"]
_XYZ_CHROMATICITIES = (1, 0, 0, 1, 0, 0, 1 / 3, 1 / 3)
_INTEROP_SPACES = {
    "lin_rec709": "srgb",
    "lin_p3d65": "display-p3",
    "lin_rec2020": "rec2020",
    "lin_adobergb": "adobe-rgb",
    "lin_ap0": "aces2065",
    "lin_ap1": "acescg",
}


def read(file: BinaryIO, request: Request) -> Picture:
    layout, index = read_layout(file), (request.page or 1) - 1
    if not 0 <= index < len(layout.parts):
        raise ValueError(f"page {request.page} cannot be read: the last part is {len(layout.parts)}")
    part = layout.parts[index]
    if part.is_deep:
        raise ValueError("it is a deep image, with many samples a pixel; flatten it first")
    left, top, right, bottom = window = part.numbers("dataWindow", "4i")
    width, height = right - left + 1, bottom - top + 1
    request.check_size(width, height)
    if part.is_tiled and math.prod(part.numbers("tiles", "IIx")) > max(request.max_pixels, 1 << 20):
        raise ValueError("its tiles are larger than the limit on pixels; --max-pixels raises it")
    channels = part.channels()
    layer, colours = _choose_colours(list(channels))
    has_alpha, has_chroma = f"{layer}A" in channels, colours == _LUMINANCE_CHROMA
    names = [layer + name for name in colours + ["A"] * has_alpha]
    for name in names:
        _check_channel(name, *channels[name], may_be_subsampled=name.endswith(("RY", "BY")))
    depth = "half" if all(channels[name][0] == HALF for name in names) else "float"

    def bands() -> Iterator[Array]:
        source, kind = single_part(file, layout, index), DEPTH_TYPES[depth]
        for planes in [decode_subsampled(source, names)] if has_chroma else decode_planes(source, part, names):
            if has_chroma:
                planes[:3] = _rgb_planes(planes[:3], _luminance_weights(part), kind)
            yield from split_bands(np.stack(planes, axis=2, dtype=kind))

    picture = Picture("EXR", width, height, len(colours), depth, bands)
    picture.alpha = Alpha.PREMULTIPLIED if has_alpha else Alpha.NONE
    picture.metadata.windows = (window, part.numbers("displayWindow", "4i"))
    _read_colour(picture, part, colours)
    _read_metadata(picture, part)
    if request.page is None and len(layout.parts) > 1:
        picture.warnings.append(f"it has {len(layout.parts)} parts; only the first is read")
    if dropped := [ascii(name) for name in channels if name not in names]:
        listed = ", ".join(dropped[:8]) + (f" and {len(dropped) - 8} more" if len(dropped) > 8 else "")
        picture.warnings.append(f"only {', '.join(map(ascii, names))} are read; dropped: {listed}")
    return picture


def _choose_colours(names: list[str]) -> tuple[str, list[str]]:
    """A layer's prefix and its colour channels: the unnamed layer, or else the likeliest one with RGB."""
    for colours in (["R", "G", "B"], _LUMINANCE_CHROMA, ["X", "Y", "Z"], ["Y"]):
        if set(colours) <= set(names):
            return "", colours
    layers = [name[:-1] for name in names if name.endswith(".R")]
    known = set(names)
    for layer in sorted(layers, key=lambda layer: not layer.lower().endswith(("combined.", "rgba.", "beauty."))):
        if {f"{layer}G", f"{layer}B"} <= known:
            return layer, ["R", "G", "B"]
    if len(names) == 1 and names[0] in ("R", "G", "B"):
        return "", names
    raise ValueError(f"it has neither R, G and B nor Y among its channels ({', '.join(map(ascii, names[:8]))})")


def _check_channel(name: str, kind: int, x_step: int, y_step: int, *, may_be_subsampled: bool) -> None:
    if kind not in (HALF, FLOAT):
        raise ValueError(f"its channel {name!a} {'holds integers, not light' if kind == UINT else 'is damaged'}")
    if (x_step, y_step) != (1, 1) and not (may_be_subsampled and min(x_step, y_step) > 0):
        raise ValueError(f"its channel {name!a} is subsampled, which only chroma may be")


def _enlarge(plane: Array, shape: tuple[int, ...]) -> Array:
    """Straight lines between samples that sit on the first of the pixels they stand for."""
    for size in shape:
        position = np.arange(size) / (size // len(plane))
        below = position.astype(np.intp)
        share = (position - below).astype(np.float32)[:, None]
        plane = (plane[below] * (1 - share) + plane[np.minimum(below + 1, len(plane) - 1)] * share).T
    return plane


def _rgb_planes(planes: list[Array], weights: Array, kind: type[np.generic]) -> list[Array]:
    """From Y, (R - Y) / Y and (B - Y) / Y."""
    with np.errstate(all="ignore"):
        luminance = planes[0].astype(np.float32)
        red, blue = ((_enlarge(chroma, luminance.shape) + 1) * luminance for chroma in planes[1:])
        green = (luminance - red * weights[0] - blue * weights[2]) / weights[1]
        return [plane.astype(kind) for plane in (red, green, blue)]


def _luminance_weights(part: Part) -> Array:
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


def _interop_device(name: str) -> Device:
    space = name.removesuffix("_scene").removesuffix("_display")
    if space == "lin_ciexyzd65":
        return DEVICES["xyz"]
    if space not in _INTEROP_SPACES:
        raise ValueError(f"{name!a} is not a linear colour space that is known")
    return recognise(replace(RGB_DEVICES[_INTEROP_SPACES[space]].with_curve(LINEAR), name=name))


def _positive(part: Part, name: str) -> float | None:
    with contextlib.suppress(ValueError):
        if 0 < (value := part.numbers(name, "f")[0]) < math.inf:
            return float(f"{value:.7g}")
    return None


def _read_colour(picture: Picture, part: Part, colours: list[str]) -> None:
    if colours == ["X", "Y", "Z"]:
        apply_tag(picture, "channel names", "channels X, Y and Z", lambda: DEVICES["xyz"])
    if part.value("acesImageContainerFlag") == b"\1\0\0\0":
        apply_tag(picture, "ACES container flag", "ACES container flag", lambda: DEVICES["aces2065"])
    if (name := part.value("colorInteropID")[:80].decode("latin-1")) not in ("", "unknown"):
        apply_tag(picture, "colorInteropID", f"colorInteropID {name!a}", lambda: _interop_device(name))
    if "chromaticities" in part.attributes:
        apply_tag(picture, "chromaticities", "chromaticities", lambda: _described_device(part, picture.channels))
    if luminance := _positive(part, "whiteLuminance"):
        picture.tags.luminance = luminance
        picture.tags.found.append(f"whiteLuminance {luminance:g} cd/m²")


def _read_metadata(picture: Picture, part: Part) -> None:
    picture.metadata.xmp = part.value(XMP) or None
    if part.value(EXIF):
        try:
            attach_exif(picture, base64.b64decode(part.value(EXIF), validate=True))
        except ValueError:
            picture.warnings.append("its EXIF is ignored: it is damaged")
    aspect = _positive(part, "pixelAspectRatio") or 1
    if density := _positive(part, "xDensity"):
        picture.metadata.resolution = (density, density * aspect)
    elif aspect != 1:
        picture.warnings.append(f"its pixel aspect ratio of {aspect:g} is dropped")
