"""Reads the formats that have no folder of their own, most of them through Pillow."""

import io
import struct
from collections.abc import Callable, Iterator
from importlib import import_module
from typing import BinaryIO

import numpy as np
from PIL import IcoImagePlugin, Image, ImageFile

from ...utilities.planes import Array
from ..bands import split_bands
from ..common.header import bytes_at, check_page, set_resolution
from ..picture import Alpha, Picture, Request
from ..png import read as png
from ..png.chunks import SIGNATURE
from ..tagging import reject_tag
from . import bmp, gif, netpbm, sun, tga

# An allow-list, because other plugins start programs (EPS) or take almost any bytes for a picture.
# TGA has no signature, so it comes last.
_PLUGINS = {
    "BMP": "Bmp",
    "GIF": "Gif",
    "QOI": "Qoi",
    "ICO": "Ico",
    "PCX": "Pcx",
    "SGI": "Sgi",
    "SUN": "Sun",
    "TGA": "Tga",
}
_NAMES = {"SUN": "Sun raster"}
_CHANNELS = {**dict.fromkeys(("1", "L", "LA"), 1), **dict.fromkeys(("P", "PA", "RGB", "RGBA"), 3)}
_CINEON = (b"\x80\x2a\x5f\xd7", b"\xd7\x5f\x2a\x80")


def _largest_icon(file: BinaryIO) -> bytes | None:
    """The picture that an ICO file is read for. Pillow would decode it on opening, before its size is checked."""
    file.seek(0)
    try:
        return bytes_at(file, IcoImagePlugin.IcoFile(file).entry[0].offset)
    except (SyntaxError, IndexError, struct.error):
        return None


def _open(file: BinaryIO) -> ImageFile.ImageFile | None:
    """Image.open would apply Pillow's own size limit, which is one setting for the whole process."""
    file.seek(0)
    head, damage = file.read(16), None
    for name, module in _PLUGINS.items():
        import_module(f"PIL.{module}ImagePlugin")
        factory, accepts = Image.OPEN[name]
        if accepts and not accepts(head):
            continue
        file.seek(0)
        try:
            return factory(file, "")
        except (SyntaxError, IndexError, TypeError, struct.error):  # Pillow's ways to say "not this format"
            continue
        except Exception as error:
            if accepts:
                damage = damage or f"it is a damaged or unsupported {_NAMES.get(name, name)} file: {error}"
    if damage:  # only now, because a TGA file may start like another
        raise ValueError(damage)
    return None


def read(file: BinaryIO, request: Request) -> Picture:
    head = bytes_at(file, 0, 4)
    if netpbm.SIGNATURE.match(head):
        return netpbm.read(file, request)
    if head in _CINEON:
        raise ValueError("Cineon's log film scans are not supported")
    if head.startswith(b"BM") and (picture := bmp.read_masked(file, request)):
        return picture
    if (icon := _largest_icon(file)) is not None:
        if icon.startswith(SIGNATURE):
            picture = png.read(io.BytesIO(icon), request)
            picture.format = "ICO"
            return picture
        if len(icon) >= 12:
            width, height = struct.unpack_from("<ii", icon, 4)
            request.check_size(width, abs(height) // 2)  # the height counts the mask too
    image = _open(sun.mended(file, request) if head == sun.MAGIC else file)
    if image is None:
        raise ValueError("not an image in a format that colorpipe reads")
    return _picture(image, file, request)


def _picture(image: ImageFile.ImageFile, file: BinaryIO, request: Request) -> Picture:
    request.check_size(*image.size)
    name = _NAMES.get(image.format or "", image.format or "")
    warnings = _choose_frame(image, request)
    if image.mode not in _CHANNELS:
        raise ValueError(f"{name} with {image.mode} pixels is not supported")
    channels, has_alpha = _CHANNELS[image.mode], image.has_transparency_data
    mode = ("L" if channels == 1 else "RGB") + "A" * has_alpha
    alpha = Alpha.NONE if not has_alpha else tga.alpha_of(image, file) if name == "TGA" else Alpha.STRAIGHT

    def bands() -> Iterator[Array]:
        pixels = np.atleast_3d(np.asarray(image.convert(mode)))
        yield from split_bands(pixels[..., : channels + (alpha is not Alpha.NONE)])

    picture = Picture(name, *image.size, channels, "8", bands, alpha, warnings=warnings)
    set_resolution(picture, *image.info.get("dpi", (0, 0)))
    if name in _DESCRIBERS:
        _DESCRIBERS[name](picture, file)
    return picture


def _choose_frame(image: ImageFile.ImageFile, request: Request) -> list[str]:
    try:
        frames = getattr(image, "n_frames", 1)
    except (IndexError, struct.error, OSError, ValueError):
        if request.page in (None, 1):
            image.seek(0)
            return ["what follows its first frame is damaged, and is ignored"]
        frames = request.page or 1  # the damage may lie beyond it
    if request.page is None:
        return [f"it is an animation of {frames} frames; only the first is read"] if frames > 1 else []
    check_page(request, frames)
    for frame in range(1, request.page):
        image.seek(frame)
        request.check_size(*image.size)  # a frame may enlarge the canvas
    return []


def _describe_sgi(picture: Picture, file: BinaryIO) -> None:
    if bytes_at(file, 3, 1) == b"\2":
        picture.warnings.append("its 16-bit samples are read as 8-bit ones")


def _describe_qoi(picture: Picture, file: BinaryIO) -> None:
    if bytes_at(file, 13, 1) == b"\1":
        reject_tag(picture, "linear flag", "programs set it for sRGB too (--assume linear-srgb if it is true)")


_DESCRIBERS: dict[str, Callable[[Picture, BinaryIO], None]] = {
    "BMP": bmp.describe,
    "GIF": gif.describe,
    "TGA": tga.describe,
    "SGI": _describe_sgi,
    "QOI": _describe_qoi,
}
