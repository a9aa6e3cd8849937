"""The C interface of the libjxl inside imagecodecs, whose own calls neither give nor take colour tags."""

import contextlib
import ctypes
import ctypes.util
from collections.abc import Iterator
from ctypes import c_double, c_float, c_int, c_size_t, c_uint8, c_uint32, c_void_p
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np

from ...utilities.planes import Array

RGB, GREY = 0, 1  # colour spaces
CUSTOM = 2  # white or primaries; the others have their CICP numbers, as do the transfer functions
D65, SRGB_PRIMARIES, LINEAR_TRANSFER, DCI_TRANSFER, GAMMA_TRANSFER, RELATIVE_INTENT = 1, 1, 8, 17, 65535, 1

_SAMPLE_TYPES = {"float32": 0, "uint8": 2, "uint16": 3, "float16": 5}
_OLDEST_VERSION = 9000  # 0.9 changed the calls for colour


def _fields(kind: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


class BasicInfo(ctypes.Structure):
    _fields_ = (
        *_fields(c_uint32, "have_container xsize ysize bits_per_sample exponent_bits_per_sample"),
        *_fields(c_float, "intensity_target min_nits"),
        ("relative_to_max_display", c_int),
        ("linear_below", c_float),
        *_fields(c_uint32, "uses_original_profile have_preview have_animation orientation num_color_channels"),
        *_fields(c_uint32, "num_extra_channels alpha_bits alpha_exponent_bits alpha_premultiplied"),
        ("preview", c_uint32 * 2),
        ("animation", c_uint32 * 4),
        ("intrinsic_size", c_uint32 * 2),
        ("padding", c_uint8 * 100),
    )


class ExtraChannelInfo(ctypes.Structure):
    _fields_ = (
        *_fields(c_uint32, "type bits_per_sample exponent_bits_per_sample dim_shift name_length alpha_premultiplied"),
        ("spot_color", c_float * 4),
        ("cfa_channel", c_uint32),
    )


class ColorEncoding(ctypes.Structure):
    _fields_ = (
        *_fields(c_int, "color_space white_point"),
        ("white_xy", c_double * 2),
        ("primaries", c_int),
        *_fields(c_double * 2, "red_xy green_xy blue_xy"),
        ("transfer_function", c_int),
        ("gamma", c_double),
        ("rendering_intent", c_int),
    )


class PixelFormat(ctypes.Structure):
    _fields_ = (*_fields(c_uint32, "num_channels data_type endianness"), ("align", c_size_t))


@cache
def library() -> ctypes.CDLL:
    # Symbols are also looked up in the libraries that an extension module links to.
    with contextlib.suppress(ImportError, OSError, AttributeError):
        return _load(import_module("imagecodecs._jpegxl").__file__)
    with contextlib.suppress(OSError, AttributeError):
        return _load(ctypes.util.find_library("jxl"))
    raise OSError("JPEG XL needs libjxl 0.9 or later, which imagecodecs does not offer on this system; install it")


def _load(path: str | None) -> ctypes.CDLL:
    loaded = ctypes.CDLL(path) if path else None
    if loaded is None or loaded.JxlDecoderVersion() < _OLDEST_VERSION:
        raise OSError
    return loaded


def create(name: str, *arguments: Any) -> c_void_p:
    """Call a function that returns a new object."""
    function = library()[name]
    function.restype = c_void_p
    if not (address := function(*arguments)):
        raise MemoryError
    return c_void_p(address)


@contextlib.contextmanager
def owned(kind: str, *arguments: Any) -> Iterator[c_void_p]:
    """A JxlDecoder, JxlEncoder or JxlThreadParallelRunner, destroyed on leaving."""
    handle = create(f"{kind}Create", None, *arguments)
    try:
        yield handle
    finally:
        library()[f"{kind}Destroy"](handle)


def buffer_arguments(pixels: Array) -> tuple[Any, c_void_p, c_size_t]:
    """The format, address and size of a C-contiguous array of (rows, width, samples)."""
    layout = PixelFormat(pixels.shape[2], _SAMPLE_TYPES[np.dtype(pixels.dtype).name])
    return ctypes.byref(layout), c_void_p(pixels.ctypes.data), c_size_t(pixels.nbytes)
