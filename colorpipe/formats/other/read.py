"""Reads the formats that have no module of their own, through Pillow."""

import io
import struct
from collections.abc import Iterator
from importlib import import_module
from typing import BinaryIO

import imagecodecs
import numpy as np
from PIL import IcoImagePlugin, Image, ImageFile

from ...utilities.planes import Array
from ...utilities.samples import full_range
from ..bands import split_bands
from ..metadata.exif import attach_exif, orientation_of
from ..orientation import upright, upright_pair
from ..picture import Alpha, Picture, Request
from ..png import read as png
from ..png.chunks import SIGNATURE
from ..tagging import apply_icc

# An allow-list, because other plugins start programs (EPS) or take almost any bytes for a picture.
# TGA has no signature, so it comes last.
_PLUGINS = {
    "BMP": "Bmp",
    "GIF": "Gif",
    "PPM": "Ppm",
    "JPEG2000": "Jpeg2K",
    "PSD": "Psd",
    "QOI": "Qoi",
    "ICO": "Ico",
    "PCX": "Pcx",
    "SGI": "Sgi",
    "SUN": "Sun",
    "TGA": "Tga",
}
_NAMES = {"PPM": "PNM", "JPEG2000": "JPEG 2000", "SUN": "Sun raster"}
_CHANNELS = {
    **dict.fromkeys(("1", "L", "LA", "I", "I;16", "F"), 1),
    **dict.fromkeys(("P", "PA", "RGB", "RGBA"), 3),
    "CMYK": 4,
}
_CODESTREAM = b"\xff\x4f\xff\x51"  # JPEG 2000's SOC and SIZ markers


def _largest_icon(file: BinaryIO) -> bytes | None:
    """The picture that an ICO file is read for. Pillow would decode it on opening, before its size is checked."""
    file.seek(0)
    try:
        return _head(file, start=IcoImagePlugin.IcoFile(file).entry[0].offset)
    except (SyntaxError, IndexError, struct.error):
        return None


def _open(file: BinaryIO) -> ImageFile.ImageFile | None:
    """Image.open would apply Pillow's own size limit, which is one setting for the whole process."""
    file.seek(0)
    head = file.read(16)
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
                raise ValueError(f"it is a damaged or unsupported {_NAMES.get(name, name)} file: {error}") from error
    return None


def read(file: BinaryIO, request: Request) -> Picture:
    if (icon := _largest_icon(file)) is not None:
        if icon.startswith(SIGNATURE):
            picture = png.read(io.BytesIO(icon), request)
            picture.format = "ICO"
            return picture
        width, height = struct.unpack_from("<ii", icon, 4)
        request.check_size(width, abs(height) // 2)  # the height counts the mask too
    image = _open(file)
    if image is None:
        raise ValueError("not an image in a format that colorpipe reads")
    request.check_size(*image.size)
    name = _NAMES.get(image.format or "", image.format or "")
    warnings = _choose_frame(image, request)
    if image.mode not in _CHANNELS:
        raise ValueError(f"{name} with {image.mode} pixels is not supported")
    channels, has_alpha = _CHANNELS[image.mode], image.has_transparency_data
    mode = {1: "L", 3: "RGB", 4: "CMYK"}[channels] + "A" * has_alpha
    if image.format == "PSD" and has_alpha:
        warnings.append("its flattened picture is read, in which partly transparent pixels are mixed with white")
    bits = _stored_bits(image, file)
    is_deep = bits > 8 and image.format in ("PPM", "JPEG2000")
    if bits > 8 and not is_deep:
        warnings.append(f"its {bits}-bit samples are read as 8-bit ones")

    def bands() -> Iterator[Array]:
        if image.mode == "F":
            pixels = np.asarray(image)
        elif is_deep:
            pixels = _deep_pnm(image, file) if image.format == "PPM" else _deep_jpeg2000(file, bits)
        else:
            pixels = np.asarray(image.convert(mode))
        yield from split_bands(upright(pixels, picture.orientation))

    depth = "float" if image.mode == "F" else "16" if is_deep else "8"
    alpha = Alpha.STRAIGHT if has_alpha else Alpha.NONE
    picture = Picture(name, *image.size, channels, depth, bands, alpha, warnings=warnings)
    if profile := image.info.get("icc_profile") or _embedded_profile(image, file):
        apply_icc(picture, profile)
    _read_metadata(picture, image)
    return picture


def _choose_frame(image: ImageFile.ImageFile, request: Request) -> list[str]:
    # Only a GIF's frames are pictures; those of a PSD are its layers.
    frames = getattr(image, "n_frames", 1) if image.format == "GIF" else 1
    if request.page is None:
        return [f"it is an animation of {frames} frames; only the first is read"] if frames > 1 else []
    if not 1 <= request.page <= frames:
        raise ValueError(f"it has no page {request.page}: there are {frames}")
    for frame in range(1, request.page):
        image.seek(frame)
        request.check_size(*image.size)  # a frame may enlarge the canvas
    return []


def _head(file: BinaryIO, size: int = -1, start: int = 0) -> bytes:
    file.seek(start)
    return file.read(size)


def _stored_bits(image: ImageFile.ImageFile, file: BinaryIO) -> int:
    """Pillow's modes hide the depth of colour samples."""
    if image.format == "PPM" and image.mode not in ("1", "F"):
        return _pnm_largest(image).bit_length()
    if image.format == "SGI":
        return 8 * _head(file, 4)[3]
    if image.format == "JPEG2000":
        data = _head(file)
        start = data.index(_CODESTREAM) + 40
        components = data[start + 2 : start + 2 + 3 * int.from_bytes(data[start : start + 2])]
        depths = set(components[::3])
        if len(depths) != 1 or max(depths) > 15:
            raise ValueError("JPEG 2000 with signed samples, mixed depths or more than 16 bits is not supported")
        return depths.pop() + 1
    return 8


def _pnm_largest(image: ImageFile.ImageFile) -> int:
    arguments = image.tile[0].args
    if image.tile[0].codec_name != "raw" and isinstance(arguments, tuple):
        return int(arguments[-1])
    return 65535 if image.mode == "I" else 255


def _deep_pnm(image: ImageFile.ImageFile, file: BinaryIO) -> Array:
    shape, largest = (image.height, image.width, len(image.getbands())), _pnm_largest(image)
    count, data = int(np.prod(shape)), _head(file, start=image.tile[0].offset)
    if image.tile[0].codec_name == "ppm_plain":
        words = [word for line in data.splitlines() for word in line.partition(b"#")[0].split()]
        samples = np.array([int(word) for word in words[:count]])
    else:
        samples = np.frombuffer(data, ">u2", min(count, len(data) // 2))
    if len(samples) < count:
        raise ValueError("its pixel data is cut short")
    if samples.min() < 0 or samples.max() > largest:
        raise ValueError("a sample is beyond the range that its header gives")
    return ((samples.astype(np.uint32) * 65535 + largest // 2) // largest).astype(np.uint16).reshape(shape)


def _deep_jpeg2000(file: BinaryIO, bits: int) -> Array:
    return full_range(imagecodecs.jpeg2k_decode(_head(file), planar=False), bits)


def _embedded_profile(image: ImageFile.ImageFile, file: BinaryIO) -> bytes | None:
    """The profiles that Pillow passes over."""
    if image.format == "BMP" and (header := _head(file, 124, 14))[:1] == b"\x7c" and header[56:60] == b"DEBM":
        offset, size = struct.unpack_from("<II", header, 112)
        return _head(file, start=14 + offset)[:size]
    if image.format == "JPEG2000":
        header = _head(file).partition(_CODESTREAM)[0]
        for method in (b"\2", b"\3"):
            if (start := header.find(b"colr" + method)) >= 4:
                return header[start + 7 : start - 4 + int.from_bytes(header[start - 4 : start])]
    if image.format == "GIF" and (blocks := _head(file).partition(b"\x21\xff\x0bICCRGBG1012")[2]):
        stream = io.BytesIO(blocks)
        return b"".join(iter(lambda: stream.read(int.from_bytes(stream.read(1))), b""))
    return None


def _read_metadata(picture: Picture, image: ImageFile.ImageFile) -> None:
    resources = {number: data for number, _, data in getattr(image, "resources", ())}  # Photoshop's
    if exif := image.info.get("exif") or resources.get(1058):
        picture.orientation = orientation_of(attach_exif(picture, exif))
        picture.width, picture.height = upright_pair((picture.width, picture.height), picture.orientation)
    picture.metadata.xmp = image.info.get("xmp") or resources.get(1060)
    x, y = image.info.get("dpi", (0, 0))
    if 0 < x < 1e7 and 0 < y < 1e7:
        picture.metadata.resolution = upright_pair((round(float(x), 1), round(float(y), 1)), picture.orientation)
