"""JPEG's coded data to samples, strictly.

libjpeg only warns of damaged data, and paints the rest grey. Pillow and imagecodecs hide those warnings; simplejpeg
raises them, so it decodes all that it can.
"""

import re

import imagecodecs
import numpy as np
import simplejpeg  # type: ignore[import-untyped]

from ...utilities.planes import Array
from .segments import APP0, APP14, END, JFIF, SCAN, START, Frame, Segment, frame_of, pack_segment, read_segments

_SPACES = {1: "GRAY", 3: "RGB", 4: "CMYK"}
_SEQUENTIAL, _HUFFMAN_DCT, _LOSSLESS = (0xC0, 0xC1), (0xC0, 0xC1, 0xC2), (0xC3, 0xCB)
_PADDING = re.compile(r"(\d+) extraneous bytes before marker 0xd9")


def decode_jpeg(segments: list[Segment]) -> Array:
    """Grey, RGB or CMYK samples as stored (Adobe's inks are still inverted). Raises ValueError if damaged."""
    frame = frame_of(segments)
    stream = _bare_stream(segments, frame)
    pixels = _decode_strictly(stream, frame)
    if pixels is None:
        pixels = imagecodecs.jpeg8_decode(stream, outcolorspace="CMYK" if frame.components == 4 else None)
    return np.reshape(pixels, (frame.height, frame.width, frame.components))


def check_jpeg(data: bytes, width: int) -> None:
    """Raise ValueError if a strip or tile that another decoder will read is damaged."""
    segments = read_segments(data)
    frame = frame_of(segments)
    if frame.width != width:
        raise ValueError("its JPEG data does not match its header")
    _decode_strictly(_bare_stream(segments, frame), frame, least_side=1)


def _bare_stream(segments: list[Segment], frame: Frame) -> bytes:
    """What the pixels depend on, without the harmless oddities that libjpeg would also warn of."""
    scans = [segment for segment in segments if segment.marker == SCAN]
    coded_bits = 8 * sum(len(scan.coded) for scan in scans)
    if frame.marker in _HUFFMAN_DCT and coded_bits < frame.width * frame.height // 256:
        raise ValueError("its JPEG data is cut short")
    if sum(scan.body[0] for scan in scans if scan.body) < frame.components:
        raise ValueError("its JPEG data lacks a channel")
    parts: list[bytes | memoryview] = [START]
    for segment in segments:
        body = segment.body
        if segment.marker == APP0 and body.startswith(JFIF):
            body = JFIF + b"\1\1\0\0\1\0\1\0\0"
        elif segment.marker == SCAN and frame.marker in _SEQUENTIAL:
            body = body[:-3] + b"\0\x3f\0"  # some phones write zeros in these unused fields
        elif segment.marker >= APP0 and segment.marker != APP14:
            continue
        parts += [pack_segment(segment.marker, body), segment.coded]
    return b"".join([*parts, END])


def _decode_strictly(stream: bytes, frame: Frame, least_side: int = 0) -> Array | None:
    """None for the kinds that simplejpeg does not know: 12 bits, lossless, and unusual subsampling."""
    if frame.bits != 8 or frame.marker in _LOSSLESS or frame.components not in _SPACES:
        return None
    space = _SPACES[frame.components]
    try:
        return simplejpeg.decode_jpeg(stream, space, min_height=least_side, min_width=least_side)
    except ValueError as error:
        if "subsampling" in str(error):
            return None
        # Some cameras fill up with zeros after the last block. Other bytes left over mean that decoding lost its way.
        padding = _PADDING.search(str(error))
        if not padding or stream[-2 - int(padding[1]) : -2].strip(b"\0\xff"):
            raise ValueError(f"its JPEG data is damaged ({str(error).removeprefix('Corrupt JPEG data: ')})") from error
    return simplejpeg.decode_jpeg(stream, space, min_height=least_side, min_width=least_side, strict=False)
