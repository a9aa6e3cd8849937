"""Reads the image header, which is all that precedes a codestream's frames (ISO/IEC 18181-1, annex D)."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .bits import DAMAGED, ENUM, BitReader, Ways
from .colour_encoding import ColourEncoding, read_encoding
from .icc import read_packed_profile

SIGNATURE = b"\xff\x0a"
ALPHA, SPOT_COLOUR, BLACK, _COLOUR_FILTER = 0, 2, 4, 5  # kinds of extra channel
USUAL_INTENSITY = 255.0

RATIOS = ((1, 1), (12, 10), (4, 3), (3, 2), (16, 9), (5, 4), (2, 1))  # of width to height
SIDE: Ways = ((1, 9), (1, 13), (1, 18), (1, 30))
INTEGER_BITS: Ways = ((8, 0), (10, 0), (12, 0), (1, 6))
FLOAT_BITS: Ways = ((32, 0), (16, 0), (24, 0), (1, 6))
EXTRA_CHANNELS: Ways = ((0, 0), (1, 0), (2, 4), (1, 12))
_PREVIEW_SIDE: Ways = ((1, 6), (65, 8), (321, 10), (1345, 12))
_PREVIEW_EIGHTH: Ways = ((16, 0), (32, 0), (1, 5), (33, 9))
_SUBSAMPLING: Ways = ((0, 0), (3, 0), (4, 0), (1, 3))
_FILTER_INDEX: Ways = ((1, 0), (0, 2), (3, 4), (19, 8))
_TIMING: tuple[Ways, ...] = (
    ((100, 0), (1000, 0), (1, 10), (1, 30)),
    ((1, 0), (1001, 0), (1, 8), (1, 10)),
    ((0, 0), (0, 3), (0, 16), (0, 32)),
)
_UPSAMPLING_WEIGHTS = (15, 55, 210)


class Depth(NamedTuple):
    bits: int = 8
    exponent_bits: int = 0  # 0 for integers


HALF, FLOAT = Depth(16, 5), Depth(32, 8)


class ExtraChannel(NamedTuple):
    kind: int = ALPHA
    depth: Depth = Depth()
    is_premultiplied: bool = False


@dataclass
class Header:
    """The defaults are the format's."""

    width: int
    height: int
    depth: Depth = field(default_factory=Depth)
    extra_channels: tuple[ExtraChannel, ...] = ()
    is_xyb: bool = True  # the frames hold light, in the lossy coder's own space, and not the encoding's code values
    encoding: ColourEncoding = field(default_factory=ColourEncoding)
    intensity_target: float = USUAL_INTENSITY  # cd/m² of light 1
    orientation: int = 1
    preview_size: tuple[int, int] | None = None
    is_animation: bool = False
    packed_profile: bytes = b""
    # Where things are, in bits. A header that is all defaults has no place for a depth or an encoding.
    depth_span: tuple[int, int] | None = None
    encoding_span: tuple[int, int] | None = None
    metadata_end: int = 0
    fields_end: int = 0
    frames_start: int = 0

    @property
    def alpha(self) -> ExtraChannel | None:
        return next((channel for channel in self.extra_channels if channel.kind == ALPHA), None)


def read_header(codestream: bytes) -> Header:
    if not codestream.startswith(SIGNATURE):
        raise ValueError(DAMAGED)
    bits = BitReader(codestream, 8 * len(SIGNATURE))
    header = Header(*_size(bits))
    if not bits.flag():
        _read_metadata(bits, header)
    header.metadata_end = bits.position
    if not bits.flag():
        _skip_transforms(bits, header.is_xyb)
    header.fields_end = bits.position
    if header.encoding.is_profile:
        header.packed_profile = read_packed_profile(bits)
    bits.skip_to_byte()
    header.frames_start = bits.position
    return header


def _size(bits: BitReader, *, is_preview: bool = False) -> tuple[int, int]:
    def side() -> int:
        if is_preview:
            return 8 * bits.number(_PREVIEW_EIGHTH) if in_eighths else bits.number(_PREVIEW_SIDE)
        return 8 * (bits.take(5) + 1) if in_eighths else bits.number(SIDE)

    in_eighths = bits.flag()
    height, ratio = side(), bits.take(3)
    return height * RATIOS[ratio - 1][0] // RATIOS[ratio - 1][1] if ratio else side(), height


def _depth(bits: BitReader) -> Depth:
    if bits.flag():
        depth = Depth(bits.number(FLOAT_BITS), bits.take(4) + 1)
        is_valid = 2 <= depth.exponent_bits <= 8 and 2 <= depth.bits - depth.exponent_bits - 1 <= 23
    else:
        depth = Depth(bits.number(INTEGER_BITS))
        is_valid = depth.bits < 32
    if not is_valid:
        raise ValueError(DAMAGED)
    return depth


def _extra_channel(bits: BitReader) -> ExtraChannel:
    if bits.flag():
        return ExtraChannel()
    kind, depth = bits.number(ENUM), _depth(bits)
    bits.number(_SUBSAMPLING)
    bits.skip_name()
    if kind == SPOT_COLOUR:
        bits.skip_halves(4)
    elif kind == _COLOUR_FILTER:
        bits.number(_FILTER_INDEX)
    return ExtraChannel(kind, depth, kind == ALPHA and bits.flag())


def _read_metadata(bits: BitReader, header: Header) -> None:
    if has_more := bits.flag():
        header.orientation = bits.take(3) + 1
        if bits.flag():
            _size(bits)  # at which to show it
        if bits.flag():
            header.preview_size = _size(bits, is_preview=True)
        if bits.flag():
            for ways in _TIMING:
                bits.number(ways)
            bits.skip(1)  # whether frames have time codes
            header.is_animation = True
    start, header.depth = bits.position, _depth(bits)
    header.depth_span = start, bits.position
    bits.skip(1)  # whether 16-bit buffers suffice
    header.extra_channels = tuple(_extra_channel(bits) for _ in range(bits.number(EXTRA_CHANNELS)))
    header.is_xyb = bits.flag()
    start, header.encoding = bits.position, read_encoding(bits)
    header.encoding_span = start, bits.position
    if has_more and not bits.flag():
        header.intensity_target = bits.half()
        bits.skip(16 + 1 + 16)  # hints for tone mapping
        if not 0 < header.intensity_target < float("inf"):
            raise ValueError(DAMAGED)
    bits.skip_extensions()


def _skip_transforms(bits: BitReader, is_xyb: bool) -> None:
    if is_xyb and not bits.flag():
        bits.skip_halves(9 + 3 + 4)  # a matrix and biases
    are_custom = [bits.flag() for _ in _UPSAMPLING_WEIGHTS]
    bits.skip_halves(sum(count for count, is_custom in zip(_UPSAMPLING_WEIGHTS, are_custom, strict=True) if is_custom))
