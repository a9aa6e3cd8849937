"""Reads JPEG XL."""

from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from ...colorimetry.cie import D65_XY, bradford
from ...devices.base import Device
from ...devices.curves import PQ, PQ_LUMINANCE, Curve, Gamma
from ...devices.matrix import GrayDevice
from ...devices.named import CICP_CURVES, CICP_PRIMARIES, DEVICES, RGB_DEVICES, recognise
from ...utilities.planes import Array, transform
from ...utilities.samples import quantise
from ..bands import split_bands
from ..metadata.exif import attach_exif, resolution_of
from ..orientation import upright, upright_pair
from ..picture import DEPTH_TYPES, Alpha, Picture, Request
from ..tagging import apply_icc, apply_tag, chromaticity_device
from . import libjxl
from .container import EXIF, GAIN_MAP, XMP, boxes_of, find_box
from .decode import decode_into, read_header

_SPOT_COLOUR, _BLACK = 2, 4  # types of extra channel
_ORIGIN = "colour encoding"


def read(file: BinaryIO, request: Request) -> Picture:
    data = file.read()
    box_names = {name for name, _ in boxes_of(data)}
    header = read_header(data)
    info = header.info
    request.check_size(info.xsize, info.ysize)
    if request.page not in (None, 1):
        raise ValueError(f"page {request.page} cannot be read: only the first frame of a JPEG XL can")
    if _BLACK in header.extra_channels:
        raise ValueError("it is CMYK, which cannot be read from JPEG XL; save it as TIFF")
    depth, channels, has_alpha = _depth(info), info.num_color_channels, info.alpha_bits > 0

    def bands() -> Iterator[Array]:
        kind, is_linear = DEPTH_TYPES[depth], not header.decodes_to_own_space
        pixels = np.empty((info.ysize, info.xsize, channels + has_alpha), np.float32 if is_linear else kind)
        decode_into(pixels, data, as_linear_srgb=is_linear)
        device = picture.tags.device or DEVICES["gray" if channels == 1 else "srgb"]
        for band in split_bands(upright(pixels, info.orientation)):
            yield _from_linear_srgb(band, device, info.intensity_target, kind) if is_linear else band

    alpha = Alpha.PREMULTIPLIED if info.alpha_premultiplied else Alpha.STRAIGHT
    width, height = upright_pair((info.xsize, info.ysize), info.orientation)
    picture = Picture("JPEG XL", width, height, channels, depth, bands, alpha if has_alpha else Alpha.NONE)
    picture.orientation = info.orientation
    if (encoding := header.encoding) is None:
        apply_icc(picture, header.icc)
    else:
        apply_tag(picture, _ORIGIN, _ORIGIN, lambda: _device(encoding))
    if picture.tags.device and picture.tags.device.is_hdr and info.intensity_target > 0:
        picture.tags.peak = info.intensity_target
        picture.tags.found.append(f"intensity target {info.intensity_target:g} cd/m²")
    _read_metadata(picture, data)
    if info.have_animation and request.page is None:
        picture.warnings.append("it is an animation; only the first frame is read")
    if dropped := sum(kind != _SPOT_COLOUR for kind in header.extra_channels) - has_alpha:
        picture.warnings.append(f"its extra channels ({dropped}) are dropped")
    if GAIN_MAP in box_names:
        picture.warnings.append("its gain map is dropped")
    return picture


def _depth(info: libjxl.BasicInfo) -> str:
    bits, exponent_bits = info.bits_per_sample, info.exponent_bits_per_sample
    if exponent_bits:
        return "half" if (bits, exponent_bits) == (16, 5) else "float"
    return next((str(depth) for depth in (8, 10, 12) if max(bits, info.alpha_bits) <= depth), "16")


def _curve(encoding: libjxl.ColorEncoding) -> Curve:
    transfer = encoding.transfer_function
    if transfer == libjxl.GAMMA_TRANSFER and 0.1 <= encoding.gamma <= 1:
        return Gamma(round(1 / encoding.gamma, 4))
    if transfer == libjxl.DCI_TRANSFER:
        return Gamma(2.6)
    if transfer not in CICP_CURVES:
        raise ValueError("its transfer function is unknown")
    return CICP_CURVES[transfer]


def _device(encoding: libjxl.ColorEncoding) -> Device:
    white = D65_XY if encoding.white_point == libjxl.D65 else (encoding.white_xy[0], encoding.white_xy[1])
    name, curve = "JPEG XL colour encoding", _curve(encoding)
    if encoding.color_space == libjxl.GREY:
        if not (min(white) > 0 and sum(white) < 1):
            raise ValueError("the white is not a colour")
        return recognise(GrayDevice(name, curve, white))
    if encoding.color_space != libjxl.RGB:
        raise ValueError("it is neither RGB nor grey")
    red, green, blue = ((x, y) for x, y in (encoding.red_xy, encoding.green_xy, encoding.blue_xy))
    primaries = (red, green, blue) if encoding.primaries == libjxl.CUSTOM else CICP_PRIMARIES[encoding.primaries][0]
    return chromaticity_device(name, primaries, white, curve)


def _from_linear_srgb(band: Array, device: Device, intensity: float, kind: type[np.generic]) -> Array:
    """The code values that a lossy file was made from. Light of 1 is the intensity target, in cd/m²."""
    is_integer, channels = np.issubdtype(kind, np.integer), device.channels
    srgb = RGB_DEVICES["linear-srgb"]
    scale = intensity / PQ_LUMINANCE if device.curve == PQ else 1
    samples = band.reshape(-1, band.shape[2]).copy()
    light = np.repeat(samples[:, :1], 3, axis=1) if channels == 1 else samples[:, :3]
    matrix = bradford(srgb.white_xyz, device.white_xyz) @ srgb.matrix
    xyz = transform(matrix * scale, np.ascontiguousarray(light.T))
    samples[:, :channels] = device.with_peak(intensity).from_xyz(xyz, 1.0 if is_integer else None).T
    if is_integer:
        samples = quantise(np.nan_to_num(samples), "8" if kind is np.uint8 else "16")
    return samples.astype(kind).reshape(band.shape)


def _read_metadata(picture: Picture, data: bytes) -> None:
    def body(name: bytes, label: str) -> bytes | None:
        try:
            return find_box(data, name)
        except ValueError as error:
            picture.warnings.append(f"its {label} is ignored: {error}")
            return None

    picture.metadata.xmp = body(XMP, "XMP")
    if exif := body(EXIF, "EXIF"):
        # The codestream's orientation is the one that counts; EXIF's only repeats it.
        resolution = resolution_of(attach_exif(picture, exif[4 + int.from_bytes(exif[:4]) :]))
        picture.metadata.resolution = resolution and upright_pair(resolution, picture.orientation)
