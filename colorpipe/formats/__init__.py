"""Image files: bytes to pixels, colour tags and metadata, and back. A format is one module and one line here."""

import contextlib
import io
import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import BinaryIO

from ..errors import ColorpipeError, FileError, cause
from ..utilities.planes import Array
from .picture import Alpha, Output, Picture, Reader, Request, Writer

_NAN_WARNING = "some of its samples are NaN, and are read as 0"


@dataclass(frozen=True)
class Format:
    name: str
    signature: bytes  # a regular expression for the file's first bytes
    extensions: tuple[str, ...]
    reader: str  # the module with `read`
    writer: str | None = None  # the module with `write`
    depths: tuple[str, ...] = ("8",)
    channels: tuple[int, ...] = (1, 3)
    alphas: tuple[Alpha, ...] = (Alpha.STRAIGHT,)
    compressions: tuple[str, ...] = ()
    has_quality: bool = False
    largest_side: int = 2**31 - 1
    largest_xmp: int = 2**31 - 1
    has_gain_map: bool = False
    is_linear: bool = False  # it holds linear light, whatever the device's curve


FORMATS = (
    Format(
        "TIFF",
        rb"II[*+]\0|MM\0[*+]",
        ("tif", "tiff"),
        "tiff.read",
        "tiff.write",
        depths=("8", "16", "half", "float"),
        channels=(1, 3, 4),
        alphas=(Alpha.STRAIGHT, Alpha.PREMULTIPLIED),
        compressions=("none", "deflate", "lzw", "zstd", "packbits"),
    ),
    Format("PNG", rb"\x89PNG", ("png",), "png.read", "png.write", ("8", "16"), compressions=("fast", "best", "none")),
    Format(
        "JPEG",
        rb"\xff\xd8\xff",
        ("jpg", "jpeg"),
        "jpeg.read",
        "jpeg.write",
        channels=(1, 3, 4),
        alphas=(),
        has_quality=True,
        largest_side=65500,
        largest_xmp=63000,  # one segment, less room for what we add
    ),
    Format(
        "WebP",
        rb"RIFF....WEBP",
        ("webp",),
        "webp.read",
        "webp.write",
        has_quality=True,
        largest_side=16383,
    ),
    Format(
        "EXR",
        rb"v/1\x01",
        ("exr",),
        "exr.read",
        "exr.write",
        depths=("half", "float"),
        alphas=(Alpha.PREMULTIPLIED,),
        compressions=("zip", "piz", "zips", "rle", "dwaa", "none"),
        is_linear=True,
    ),
    Format("Radiance", rb"#\?(RADIANCE|RGBE)", ("hdr", "pic"), "radiance.read", is_linear=True),
    Format(
        "AVIF",
        rb"....ftyp(....)*avi[fs]",
        ("avif",),
        "heif.read_avif",
        "heif.write_avif",
        depths=("8", "10", "12"),
        has_quality=True,
        largest_side=32768,
    ),
    Format("HEIC", rb"....ftyp(....)*(hei[cxms]|hev[cx]|m[is]f1)", ("heic", "heif", "hif"), "heif.read_heic"),
    Format(
        "JPEG XL",
        rb"\xff\x0a|\0\0\0\x0cJXL ",
        ("jxl",),
        "jxl.read",
        "jxl.write",
        depths=("8", "10", "12", "16", "half", "float"),
        has_quality=True,
        largest_side=2**30,
    ),
)
ULTRA_HDR = replace(
    next(entry for entry in FORMATS if entry.name == "JPEG"),
    name="Ultra HDR",
    writer="jpeg.write_ultra_hdr",
    has_gain_map=True,
)


def identify(head: bytes) -> Format | None:
    return next((entry for entry in FORMATS if re.match(entry.signature, head, re.DOTALL)), None)


@contextlib.contextmanager
def _reading(name: str) -> Iterator[None]:
    # Decoders fail on damaged input in every way there is.
    try:
        yield
    except ColorpipeError:
        raise
    except Exception as error:
        plain = type(error) is ValueError or isinstance(error, (OSError, MemoryError))
        raise FileError(f"{name}: {'' if plain else 'damaged or unsupported: '}{cause(error)}") from error


def _has_nan(band: Array) -> bool:
    if band.dtype.itemsize == 2:  # numpy's own test is slow for half floats
        return bool((band.view("u2") & 0x7FFF).max() > 0x7C00)
    return math.isnan(band.max())


def _read(file: BinaryIO, request: Request) -> Picture:
    head = file.read(64)
    file.seek(0)
    if not head:
        raise ValueError("the file is empty")
    entry = identify(head)
    read: Reader = import_module(f".{entry.reader if entry else 'other.read'}", __name__).read
    picture = read(file, request)
    picture.tags.is_linear = entry is not None and entry.is_linear
    return picture


@contextlib.contextmanager
def open_picture(source: Path | bytes, request: Request | None = None, name: str | None = None) -> Iterator[Picture]:
    """Open a file by its content. Any fault in it, now or while decoding, is a FileError with its name."""
    label = name or (str(source) if isinstance(source, Path) else "image")
    with contextlib.ExitStack() as stack:
        with _reading(label):
            file: BinaryIO = stack.enter_context(source.open("rb")) if isinstance(source, Path) else io.BytesIO(source)
            if not file.seekable():
                file = io.BytesIO(file.read())
            picture = _read(file, request or Request())
        decode = picture.bands

        def bands() -> Iterator[Array]:
            with _reading(label):
                rows = 0
                for band in decode():
                    rows += len(band)
                    if band.shape[1:] != (picture.width, picture.channels + (picture.alpha is not Alpha.NONE)):
                        raise ValueError("its pixels do not match its header")
                    if band.dtype.kind == "f" and _NAN_WARNING not in picture.warnings and _has_nan(band):
                        picture.warnings.append(_NAN_WARNING)
                    yield band
                if rows != picture.height:
                    raise ValueError("its pixels do not match its header")

        picture.bands = bands
        yield picture


def write_picture(file: BinaryIO, entry: Format, output: Output, bands: Iterable[Array]) -> None:
    write: Writer = import_module(f".{entry.writer}", __name__).write
    write(file, output, bands)
