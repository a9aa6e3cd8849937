"""The header and the first frame of a JPEG XL file, from libjxl."""

import contextlib
from collections.abc import Iterator
from ctypes import byref, c_size_t, c_void_p, create_string_buffer
from dataclasses import dataclass

from ...utilities.planes import Array
from . import libjxl
from .libjxl import BasicInfo, ColorEncoding, ExtraChannelInfo, library

_NEED_INPUT, _NEED_BUFFER, _COLOUR, _FULL_IMAGE = 2, 5, 0x100, 0x1000  # events
_ORIGINAL, _DECODED = 0, 1  # whose colour encoding is asked for
_DAMAGED = "its JPEG XL data is damaged"


@dataclass(frozen=True)
class Header:
    info: BasicInfo
    extra_channels: list[int]  # their types
    encoding: ColorEncoding | None  # None where there is a profile
    icc: bytes
    decodes_to_own_space: bool  # lossy files are stored as XYB, which libjxl cannot take to every space


def _check(status: int) -> None:
    if status:
        raise ValueError(_DAMAGED)


def _advance(decoder: c_void_p, event: int) -> None:
    status = library().JxlDecoderProcessInput(decoder)
    if status != event:
        raise ValueError("it is cut short or damaged" if status == _NEED_INPUT else _DAMAGED)


@contextlib.contextmanager
def _after_header(data: bytes) -> Iterator[c_void_p]:
    with libjxl.owned("JxlDecoder") as decoder:
        _check(library().JxlDecoderSubscribeEvents(decoder, _COLOUR | _FULL_IMAGE))
        _check(library().JxlDecoderSetKeepOrientation(decoder, 1))
        _check(library().JxlDecoderSetInput(decoder, data, c_size_t(len(data))))
        _advance(decoder, _COLOUR)
        yield decoder


def _encoding(decoder: c_void_p, target: int) -> ColorEncoding | None:
    encoding = ColorEncoding()
    return None if library().JxlDecoderGetColorAsEncodedProfile(decoder, target, byref(encoding)) else encoding


def _profile(decoder: c_void_p) -> bytes:
    size = c_size_t()
    _check(library().JxlDecoderGetICCProfileSize(decoder, _ORIGINAL, byref(size)))
    profile = create_string_buffer(size.value)
    _check(library().JxlDecoderGetColorAsICCProfile(decoder, _ORIGINAL, profile, size))
    return profile.raw


def read_header(data: bytes) -> Header:
    with _after_header(data) as decoder:
        info, extra, kinds = BasicInfo(), ExtraChannelInfo(), []
        _check(library().JxlDecoderGetBasicInfo(decoder, byref(info)))
        for index in range(info.num_extra_channels):
            _check(library().JxlDecoderGetExtraChannelInfo(decoder, c_size_t(index), byref(extra)))
            kinds.append(extra.type)
        original, decoded = _encoding(decoder, _ORIGINAL), _encoding(decoder, _DECODED)
        is_same = original is not None and decoded is not None and bytes(original) == bytes(decoded)
        icc = _profile(decoder) if original is None else b""
        return Header(info, kinds, original, icc, is_same or bool(info.uses_original_profile))


def decode_into(pixels: Array, data: bytes, *, as_linear_srgb: bool) -> None:
    """Fill (rows, width, samples) with the first frame, as stored. Only XYB files can be had as linear sRGB."""
    with _after_header(data) as decoder:
        if as_linear_srgb:
            linear = ColorEncoding(
                color_space=libjxl.GREY if pixels.shape[2] < 3 else libjxl.RGB,
                white_point=libjxl.D65,
                primaries=libjxl.SRGB_PRIMARIES,
                transfer_function=libjxl.LINEAR_TRANSFER,
            )
            _check(library().JxlDecoderSetPreferredColorProfile(decoder, byref(linear)))
        _advance(decoder, _NEED_BUFFER)
        _check(library().JxlDecoderSetImageOutBuffer(decoder, *libjxl.buffer_arguments(pixels)))
        _advance(decoder, _FULL_IMAGE)
