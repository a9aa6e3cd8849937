"""FFmpeg as an independent writer and reader of single pictures."""

from pathlib import Path

import numpy as np
from support import judge


def written(pixels, layout, name, *options):
    """The bytes of a file; `layout` is FFmpeg's name for that of the pixels, which are planes if it is planar."""
    Path("raw").write_bytes(pixels.tobytes())
    height, width = pixels.shape[1:] if layout.startswith(("gbr", "yuv")) else pixels.shape[:2]
    judge("ffmpeg", "-y", "-f", "rawvideo", "-pix_fmt", layout, "-s", f"{width}x{height}", "-i", "raw", *options, name)
    return Path(name).read_bytes()


def decoded(data, extension, layout, kind):
    Path(f"in.{extension}").write_bytes(data)
    judge("ffmpeg", "-y", "-i", f"in.{extension}", "-f", "rawvideo", "-pix_fmt", layout, "raw")
    return np.fromfile("raw", kind)
