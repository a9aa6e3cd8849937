"""Decodes JPEG XR in a process of its own, because jxrlib checks little and a damaged file can crash it."""

import io
import struct
import subprocess
import sys

import numpy as np

from ...utilities.planes import Array

PIXEL_FORMAT, TRANSFORMATION, WIDTH, HEIGHT = 0xBC01, 0xBC02, 0xBC80, 0xBC81
IMAGE_START, IMAGE_BYTES, ALPHA_START, ALPHA_BYTES = range(0xBCC0, 0xBCC4)

_PROGRAM = """
import io, sys, imagecodecs, numpy
saved = io.BytesIO()  # numpy cannot save to a pipe
numpy.save(saved, imagecodecs.jpegxr_decode(sys.stdin.buffer.read()))
sys.stdout.buffer.write(saved.getbuffer())
"""
_SECONDS, _SECONDS_A_PIXEL = 60, 1e-5  # far more than any sound file needs
_ENTRY = struct.Struct("<HHII")


def _bare_file(guid: bytes, width: int, height: int, image: bytes, alpha: bytes) -> bytes:
    """With no metadata to stumble on, and no transformation to apply."""
    start = 256
    longs = {TRANSFORMATION: 0, WIDTH: width, HEIGHT: height, IMAGE_START: start, IMAGE_BYTES: len(image)}
    if alpha:
        longs |= {ALPHA_START: start + len(image), ALPHA_BYTES: len(alpha)}
    entries = [_ENTRY.pack(PIXEL_FORMAT, 1, 16, 8), *(_ENTRY.pack(tag, 4, 1, value) for tag, value in longs.items())]
    head = b"II\xbc\1" + struct.pack("<I16sH", 24, guid, len(entries)) + b"".join(entries)
    return head.ljust(start, b"\0") + image + alpha


def decode(guid: bytes, width: int, height: int, image: bytes, alpha: bytes) -> Array:
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-c", _PROGRAM],  # -P: import nothing from the working folder
            input=_bare_file(guid, width, height, image, alpha),
            capture_output=True,
            timeout=_SECONDS + _SECONDS_A_PIXEL * width * height,
            check=True,
        )
    except subprocess.SubprocessError as error:
        raise ValueError("its pixel data is damaged, or coded in a way that is not supported") from error
    return np.atleast_3d(np.load(io.BytesIO(done.stdout)))
