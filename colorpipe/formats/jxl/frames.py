"""Where a codestream ends and how it is coded, from the headers of its frames (ISO/IEC 18181-1, annex F)."""

from dataclasses import dataclass
from typing import NamedTuple

from .bits import CUT_SHORT, DAMAGED, BitReader, Ways
from .entropy import Stream
from .header import Header

_LOW_FREQUENCY, _REFERENCE = 1, 2  # kinds of frame that are never shown
_USES_LOW_FREQUENCY_FRAME = 32
_REPLACE, _MODES_WITH_ALPHA, _MULTIPLY = 0, (2, 3), 4
_PASSES: Ways = ((1, 0), (2, 0), (3, 0), (4, 3))
_REDUCTIONS: Ways = ((0, 0), (1, 0), (2, 0), (3, 1))
_LAST_PASS: Ways = ((0, 0), (1, 0), (2, 0), (0, 3))
_CROP: Ways = ((0, 8), (256, 11), (2304, 14), (18688, 30))
_BLEND_MODE: Ways = ((0, 0), (1, 0), (2, 0), (3, 2))
_ALPHA_INDEX: Ways = ((0, 0), (1, 0), (2, 0), (3, 3))
_SECTION_SIZE: Ways = ((0, 10), (1024, 14), (17408, 22), (4211712, 30))
_SHORTEST_SECTION_SIZE = 12  # bits


@dataclass
class _Frame:
    width: int
    height: int
    reduction: int = 1
    group_side: int = 256
    passes: int = 1
    is_modular: bool = False
    is_last: bool = True

    @property
    def sections(self) -> int:
        def squares(side: int) -> int:
            return -(-self.width // (side * self.reduction)) * -(-self.height // (side * self.reduction))

        groups = squares(self.group_side) * self.passes
        return 1 if groups == 1 else 2 + squares(8 * self.group_side) + groups


class Survey(NamedTuple):
    """The defaults are safe for frames of which nothing is known."""

    has_trailer: bool = False
    has_integers: bool = True  # some frames are modular: they hold integers, and not the coefficients of a DCT


def survey_frames(codestream: bytes, header: Header) -> Survey:
    if header.is_animation:
        return Survey()
    bits, frame, has_integers = BitReader(codestream, header.frames_start), None, False
    try:
        if header.preview_size:
            _skip_frame(bits, header, _Frame(*header.preview_size))
        while not (frame and frame.is_last):
            frame = _skip_frame(bits, header, _Frame(header.width, header.height))
            has_integers |= frame.is_modular
    except ValueError:
        return Survey()  # the decoder will say what is wrong
    return Survey(bits.position < bits.end, has_integers)


def _skip_frame(bits: BitReader, header: Header, frame: _Frame) -> _Frame:
    if not bits.flag():
        _read_frame_header(bits, header, frame)
    count = frame.sections
    if count * _SHORTEST_SECTION_SIZE > bits.end - bits.position:
        raise ValueError(CUT_SHORT)
    if bits.flag():
        _skip_permutation(bits, count)
    bits.skip_to_byte()
    size = sum(bits.number(_SECTION_SIZE) for _ in range(count))
    bits.skip_to_byte()
    bits.skip(8 * size)
    return frame


def _skip_permutation(bits: BitReader, count: int) -> None:
    stream, last = Stream(bits, 8), 0
    moved = stream.read(min(count.bit_length(), 7))
    if moved > count:
        raise ValueError(DAMAGED)
    for _ in range(moved):
        last = stream.read(min(last.bit_length(), 7))
    stream.finish()


def _read_frame_header(bits: BitReader, header: Header, frame: _Frame) -> None:
    kind, frame.is_modular, flags = bits.take(2), bits.flag(), bits.long_number()
    is_ycbcr = not header.is_xyb and bits.flag()
    if not flags & _USES_LOW_FREQUENCY_FRAME:
        bits.skip(6 * is_ycbcr)  # subsampling
        frame.reduction = 1 << bits.take(2)
        bits.skip(2 * len(header.extra_channels))
    if frame.is_modular:
        frame.group_side = 128 << bits.take(2)
    elif header.is_xyb:
        bits.skip(6)  # scales of quantisation
    if kind != _REFERENCE:
        frame.passes = _passes(bits)
    if kind == _LOW_FREQUENCY:
        frame.reduction, frame.is_last = frame.reduction * 8 ** (bits.take(2) + 1), False
    elif kind == _REFERENCE:
        if bits.flag():
            frame.width, frame.height = bits.number(_CROP), bits.number(_CROP)
        frame.is_last = False
        bits.skip(3)  # where and how it is kept
    else:
        _read_layer(bits, header, frame)
    bits.skip_name()
    if not bits.flag():
        _skip_filters(bits, frame.is_modular)
    bits.skip_extensions()


def _passes(bits: BitReader) -> int:
    passes = bits.number(_PASSES)
    if passes > 1:
        reductions = bits.number(_REDUCTIONS)
        bits.skip(2 * (passes - 1 + reductions))
        for _ in range(reductions):
            bits.number(_LAST_PASS)
    return passes


def _read_layer(bits: BitReader, header: Header, frame: _Frame) -> None:
    is_partial, modes = False, []
    if bits.flag():
        left, top, width, height = bits.signed(_CROP), bits.signed(_CROP), bits.number(_CROP), bits.number(_CROP)
        is_partial = left > 0 or top > 0 or left + width < frame.width or top + height < frame.height
        frame.width, frame.height = width, height
    for _ in range(1 + len(header.extra_channels)):
        modes.append(mode := bits.number(_BLEND_MODE))
        if uses_alpha := bool(header.extra_channels) and mode in _MODES_WITH_ALPHA:
            bits.number(_ALPHA_INDEX)
        bits.skip(uses_alpha or mode == _MULTIPLY)  # whether to clamp
        bits.skip(2 * (is_partial or mode != _REPLACE))  # what it is laid on
    frame.is_last = bits.flag()
    if not frame.is_last:
        bits.skip(2 + (modes[0] == _REPLACE and not is_partial))  # where and how it is kept


def _skip_filters(bits: BitReader, is_modular: bool) -> None:
    if bits.flag() and bits.flag():  # smoothing, with weights of its own
        bits.skip_halves(6)
    if bits.take(2):  # rounds of the filter that keeps edges
        for count in (5, 3) if is_modular else (8, 5, 4):
            bits.skip_halves(count * bits.flag())
        bits.skip_halves(is_modular)
    bits.skip_extensions()
