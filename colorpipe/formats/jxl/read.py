"""Reads JPEG XL."""

from collections.abc import Iterator
from typing import BinaryIO

from ...utilities.planes import Array
from ..metadata.exif import attach_exif, resolution_of
from ..orientation import upright_pair
from ..picture import Alpha, Picture, Request
from ..tagging import apply_icc, apply_tag, reject_tag
from .bits import BitReader
from .container import EXIF, GAIN_MAP, JPEG_DATA, JUMBF, TRAILER, XMP, Container, read_container
from .decode import decode_bands
from .frames import survey_frames
from .header import BLACK, HALF, SPOT_COLOUR, Header, read_header
from .icc import unpack_profile

_ORIGIN = "colour encoding"
_JPEG_END, _JPEG_SEGMENTS = 0xD9, {0xED: "IPTC block", 0xFE: "JPEG comment"}
_MOST_JPEG_MARKERS = 1 << 14


def read(file: BinaryIO, request: Request) -> Picture:
    container = read_container(file.read())
    codestream = container.codestream
    header = read_header(codestream)
    request.check_size(header.width, header.height)
    if request.page not in (None, 1):
        raise ValueError(f"page {request.page} cannot be read: only the first frame of a JPEG XL can")
    kinds = [channel.kind for channel in header.extra_channels]
    if BLACK in kinds:
        raise ValueError("it is CMYK, which cannot be read from JPEG XL; save it as TIFF")

    frames = survey_frames(codestream, header)

    def bands() -> Iterator[Array]:
        return decode_bands(codestream, header, depth, picture.tags.device, has_integers=frames.has_integers)

    depth, (width, height) = _depth(header), upright_pair((header.width, header.height), header.orientation)
    picture = Picture("JPEG XL", width, height, header.encoding.channels, depth, bands, orientation=header.orientation)
    if header.alpha:
        picture.alpha = Alpha.PREMULTIPLIED if header.alpha.is_premultiplied else Alpha.STRAIGHT
    _read_colour(picture, header)
    _read_metadata(picture, container)
    picture.warnings += container.warnings
    if frames.has_trailer and not container.warnings:
        picture.warnings.append(TRAILER)
    if header.is_animation and request.page is None:
        picture.warnings.append("it is an animation; only the first frame is read")
    if dropped := sum(kind != SPOT_COLOUR for kind in kinds) - bool(header.alpha):
        picture.warnings.append(f"its extra channels ({dropped}) are dropped")
    if container.has(GAIN_MAP):
        picture.warnings.append("its gain map is dropped")
    return picture


def _depth(header: Header) -> str:
    if header.depth.exponent_bits:
        return "half" if header.depth == HALF else "float"
    bits = max(header.depth.bits, header.alpha.depth.bits if header.alpha else 0)
    return next((str(depth) for depth in (8, 10, 12) if bits <= depth), "16")


def _read_colour(picture: Picture, header: Header) -> None:
    if header.encoding.is_profile:
        try:
            profile = unpack_profile(header.packed_profile)
        except ValueError as error:
            reject_tag(picture, "ICC profile", str(error))
        else:
            apply_icc(picture, profile)
    else:
        apply_tag(picture, _ORIGIN, _ORIGIN, header.encoding.device)
    if picture.tags.device and picture.tags.device.is_hdr:
        picture.tags.peak = header.intensity_target
        picture.tags.found.append(f"intensity target {header.intensity_target:g} cd/m²")


def _read_metadata(picture: Picture, container: Container) -> None:
    picture.metadata.xmp = container.body(XMP)
    if exif := container.body(EXIF):
        # The codestream's orientation is the one that counts; EXIF's only repeats it.
        resolution = resolution_of(attach_exif(picture, exif[4 + int.from_bytes(exif[:4]) :]))
        picture.metadata.resolution = resolution and upright_pair(resolution, picture.orientation)
    if container.has(JUMBF):
        picture.metadata.left_behind.append("JUMBF metadata")
    markers = _jpeg_markers(container.body(JPEG_DATA) or b"")
    picture.metadata.left_behind += [name for marker, name in _JPEG_SEGMENTS.items() if marker in markers]


def _jpeg_markers(reconstruction: bytes) -> list[int]:
    """Those of a recompressed JPEG, whose other segments are kept only for making that file again."""
    bits, markers = BitReader(reconstruction, 1), [0]
    while markers[-1] != _JPEG_END and bits.position + 6 <= bits.end and len(markers) < _MOST_JPEG_MARKERS:
        markers.append(0xC0 + bits.take(6))
    return markers
