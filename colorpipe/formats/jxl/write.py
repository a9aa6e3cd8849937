"""Writes JPEG XL."""

from collections.abc import Iterable
from ctypes import addressof, byref, c_float, c_int64, c_size_t, c_void_p, create_string_buffer
from typing import BinaryIO

import numpy as np

from ...colorimetry.cie import D65_XY
from ...devices.base import Device
from ...devices.curves import HLG, LINEAR, PQ, SRGB, Gamma
from ...devices.icc.write import icc_of
from ...devices.matrix import MatrixDevice
from ...devices.named import CICP_PRIMARIES
from ...errors import UsageError
from ...utilities.planes import Array
from ..bands import join_bands
from ..picture import Alpha, Output
from . import libjxl
from .container import EXIF, XMP
from .libjxl import BasicInfo, ColorEncoding, ExtraChannelInfo, library

_DEFAULT_QUALITY, _LOSSLESS = 90, 100
_EFFORT_SETTING, _KEEP_INVISIBLE_SETTING = 0, 12
_EFFORT = 3  # of 10
_NEED_OUTPUT = 2
_FLOAT_BITS = {"half": (16, 5), "float": (32, 8)}  # in all, and of the exponent
_TRANSFERS = ((LINEAR, 8), (SRGB, 13), (PQ, 16), (HLG, 18))
_NAMED_PRIMARIES = (1, 9, 11)


def write(file: BinaryIO, output: Output, bands: Iterable[Array]) -> None:
    jxl, pixels = library(), join_bands(bands, output.height)
    quality, encoding = output.quality or _DEFAULT_QUALITY, _encoding(output.device)
    # Lossy files are smaller as XYB, but decoders take XYB back only to the spaces that need no profile.
    info = _basic_info(output, is_xyb=quality < _LOSSLESS and encoding is not None)
    exif = output.metadata.exif and bytes(4) + output.metadata.exif  # after the offset of the TIFF header
    boxes = {name: body for name, body in ((EXIF, exif), (XMP, output.metadata.xmp)) if body}
    workers = c_size_t(output.threads if output.threads > 1 else 0)
    with libjxl.owned("JxlThreadParallelRunner", workers) as runner, libjxl.owned("JxlEncoder") as encoder:
        _call("SetParallelRunner", encoder, jxl.JxlThreadParallelRunner, runner)
        if boxes:
            _call("UseBoxes", encoder)
        _call("SetBasicInfo", encoder, byref(info))
        if output.alpha is Alpha.PREMULTIPLIED:
            alpha = ExtraChannelInfo(0, info.alpha_bits, info.alpha_exponent_bits, alpha_premultiplied=1)
            _call("SetExtraChannelInfo", encoder, c_size_t(0), byref(alpha))
        if encoding is None:
            _set_profile(encoder, output.device)
        else:
            _call("SetColorEncoding", encoder, byref(encoding))
        for name, body in boxes.items():
            _call("AddBox", encoder, name, body, c_size_t(len(body)), 0)
        _call("AddImageFrame", _frame_settings(encoder, output, quality), *libjxl.buffer_arguments(pixels))
        jxl.JxlEncoderCloseInput(encoder)
        _drain(encoder, file)


def _call(name: str, *arguments: object) -> None:
    if library()[f"JxlEncoder{name}"](*arguments):
        raise OSError(f"the JPEG XL encoder failed at {name}")


def _set_profile(encoder: c_void_p, device: Device) -> None:
    profile = icc_of(device)
    if library().JxlEncoderSetICCProfile(encoder, profile, c_size_t(len(profile))):
        raise UsageError(
            f"JPEG XL cannot be tagged as '{device.name}'; write TIFF or EXR, or use an RGB device such as aces2065"
        )


def _basic_info(output: Output, *, is_xyb: bool) -> BasicInfo:
    info = BasicInfo()
    library().JxlEncoderInitBasicInfo(byref(info))
    bits = _FLOAT_BITS.get(output.depth) or (int(output.depth), 0)
    info.xsize, info.ysize, info.num_color_channels = output.width, output.height, output.device.channels
    info.bits_per_sample, info.exponent_bits_per_sample = bits
    info.uses_original_profile = not is_xyb
    if output.alpha is not Alpha.NONE:
        info.num_extra_channels, info.alpha_premultiplied = 1, output.alpha is Alpha.PREMULTIPLIED
        info.alpha_bits, info.alpha_exponent_bits = bits
    if output.device.is_hdr:
        # HLG is relative to its display, whose peak sets the OOTF. The field is a half, and 0 would mean the default.
        peak = output.display_peak if output.device.curve == HLG else output.peak
        info.intensity_target = min(max(peak, 1), 65504)
    return info


def _encoding(device: Device) -> ColorEncoding | None:
    """The device in JPEG XL's own terms; None if it needs a profile, or came with one."""
    if device.icc and not device.is_hdr:
        return None
    encoding = ColorEncoding(color_space=libjxl.GREY, white_xy=device.white, rendering_intent=libjxl.RELATIVE_INTENT)
    encoding.white_point = libjxl.D65 if np.allclose(device.white, D65_XY, rtol=0, atol=1e-6) else libjxl.CUSTOM
    if transfer := next((code for curve, code in _TRANSFERS if curve == device.curve), None):
        encoding.transfer_function = transfer
    elif isinstance(device.curve, Gamma) and 1 < device.curve.gamma <= 10:
        encoding.transfer_function, encoding.gamma = libjxl.GAMMA_TRANSFER, 1 / device.curve.gamma
    else:
        return None
    if device.channels == 1:
        encoding.primaries = libjxl.SRGB_PRIMARIES
        return encoding
    if not isinstance(device, MatrixDevice) or not np.allclose(device.white_rgb, 1):
        return None
    # libjxl takes a coordinate of 0 for a missing one.
    corners = np.where(np.abs(device.primaries) < 1e-6, 1e-6, device.primaries)
    named = (code for code in _NAMED_PRIMARIES if np.allclose(corners, CICP_PRIMARIES[code][0], rtol=0, atol=1e-6))
    encoding.color_space, encoding.primaries = libjxl.RGB, next(named, libjxl.CUSTOM)
    encoding.red_xy, encoding.green_xy, encoding.blue_xy = map(tuple, corners.tolist())
    return encoding


def _frame_settings(encoder: c_void_p, output: Output, quality: int) -> c_void_p:
    settings = libjxl.create("JxlEncoderFrameSettingsCreate", encoder, None)
    _call("FrameSettingsSetOption", settings, _EFFORT_SETTING, c_int64(_EFFORT))
    _call("FrameSettingsSetOption", settings, _KEEP_INVISIBLE_SETTING, c_int64(1))
    if quality == _LOSSLESS:
        _call("SetFrameLossless", settings, 1)
        return settings
    distance_of = library()["JxlEncoderDistanceFromQuality"]
    distance_of.restype = c_float
    _call("SetFrameDistance", settings, c_float(distance_of(c_float(quality))))
    if output.alpha is not Alpha.NONE:
        _call("SetExtraChannelDistance", settings, c_size_t(0), c_float(0))
    return settings


def _drain(encoder: c_void_p, file: BinaryIO) -> None:
    block, status = create_string_buffer(1 << 20), _NEED_OUTPUT
    while status == _NEED_OUTPUT:
        position, room = c_void_p(addressof(block)), c_size_t(len(block))
        status = library().JxlEncoderProcessOutput(encoder, byref(position), byref(room))
        if status not in (0, _NEED_OUTPUT):
            raise OSError("the JPEG XL encoder cannot store these pixels")
        file.write(block.raw[: len(block) - room.value])
