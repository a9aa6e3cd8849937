"""The samples of one part of an EXR file, from OpenEXR."""

import contextlib
import io
import os
import threading
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np
import OpenEXR

from ...errors import cause
from ...utilities.planes import Array
from ..bands import BAND_PIXELS
from .header import FLOAT, HALF, Part

_TYPES = {HALF: np.float16, FLOAT: np.float32}
_TALLEST_CHUNK = 256
_STDERR = 2
_muting = threading.Lock()


@contextlib.contextmanager
def _quietly() -> Iterator[None]:
    """OpenEXR prints each fault as well as raising it, and has no switch for that.

    It holds the GIL while it works, so other threads have next to no time to print what would be lost.
    """
    with _muting, contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError):  # there may be no standard error
            saved = os.dup(_STDERR)
            stack.callback(os.close, saved)
            stack.callback(os.dup2, saved, _STDERR)
            with open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), _STDERR)
        try:
            yield
        except (OSError, RuntimeError) as error:
            raise ValueError(f"its EXR data is damaged or unsupported: {cause(error)}") from error


def decode_planes(file: BinaryIO, part: Part, names: list[str]) -> Iterator[list[Array]]:
    """The named channels, a band at a time. Only level 0 of a mipmap is read."""
    left, top, right, bottom = part.numbers("dataWindow", "4i")
    width, channels = right - left + 1, part.channels()
    step = max(1, BAND_PIXELS // width // _TALLEST_CHUNK) * _TALLEST_CHUNK
    # OpenEXR.File decodes every part and channel at once, and reports a failure only on standard output.
    with _quietly():
        source = OpenEXR.InputFile(file)
    try:
        for first in range(top, bottom + 1, step):
            with _quietly():
                planes = source.channels(names, scanLine1=first, scanLine2=min(first + step - 1, bottom))
            yield [
                np.frombuffer(plane, _TYPES[channels[name][0]]).reshape(-1, width)
                for plane, name in zip(planes, names, strict=True)
            ]
    finally:
        source.close()


def decode_subsampled(file: BinaryIO, names: list[str]) -> list[Array]:
    """The named channels whole, each at its own size, which InputFile cannot do."""
    with _quietly(), contextlib.redirect_stdout(io.StringIO()):
        source = OpenEXR.File(file, separate_channels=True)
    if not source.parts:
        raise ValueError("its EXR data is damaged")
    return [source.channels()[name].pixels for name in names]
