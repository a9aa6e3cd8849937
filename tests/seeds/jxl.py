"""JPEG XL: the boxes, the image header, the profile's entropy coding and the frames' headers."""

import io
from pathlib import Path

import imagecodecs
import numpy as np

from colorpipe.devices.named import DEVICES
from colorpipe.formats.boxes import box
from colorpipe.formats.jxl.write import write
from colorpipe.formats.picture import Alpha, Metadata, Output
from colorpipe.utilities.samples import quantise

_RAMP = np.linspace(0, 1, 8 * 8 * 4, dtype=np.float32).reshape(8, 8, 4)
_EXIF = b"II*\0\x08\0\0\0\1\0\x0f\1\2\0\4\0\0\0Ink\0\0\0\0\0"


def _written(name, depth, **options):
    file, output = io.BytesIO(), Output(8, 8, DEVICES[name], depth, **options)
    write(file, output, [quantise(_RAMP[..., : output.samples], depth)])
    return file.getvalue()


def seeds():
    pixels = quantise(_RAMP, "8")
    return [
        _written("srgb", "8"),
        _written("gray", "12", alpha=Alpha.STRAIGHT, quality=100),
        _written("acescg", "half", alpha=Alpha.PREMULTIPLIED),
        _written("rec2100-hlg", "10", metadata=Metadata(_EXIF))
        + box(b"brob", b"xml ", imagecodecs.brotli_encode(b"<x/>")),
        _written("prophoto", "16"),
        bytes(imagecodecs.jpegxl_encode(np.stack([pixels, pixels // 2]))),
        bytes(imagecodecs.jpegxl_encode(np.zeros((2, 2100), np.uint8), effort=3)),  # wide enough for a permutation
        bytes(imagecodecs.jpegxl_encode_jpeg(imagecodecs.jpeg8_encode(pixels[..., :3].copy()), usecontainer=True)),
        # Its profile was packed by libjxl.
        (Path(__file__).parents[1] / "promises/releases/5e2020a/prophoto.jxl").read_bytes(),
    ]
