"""The formats that are read through Pillow."""

import io

import imagecodecs
import numpy as np
import pytest
from mutating import read_mutations
from PIL import Image
from support import read_pixels

from colorpipe.errors import FileError

DEEP = np.random.default_rng(1).integers(0, 65536, (16, 16, 4), np.uint16)
RGBA = (DEEP >> 8).astype(np.uint8)


def saved(image, name, **options):
    file = io.BytesIO()
    image.save(file, name, **options)
    return file.getvalue()


@pytest.mark.filterwarnings("ignore::UserWarning", "ignore::PIL.Image.DecompressionBombWarning")
@pytest.mark.parametrize(
    ("name", "mode"),
    [
        *[("BMP", "RGB"), ("BMP", "1"), ("GIF", "P"), ("PPM", "RGB"), ("PPM", "L"), ("TGA", "RGBA"), ("TGA", "LA")],
        *[("JPEG2000", "RGBA"), ("QOI", "RGBA"), ("ICO", "RGBA"), ("PCX", "RGB"), ("SGI", "RGB")],
    ],
)
def test_formats(name, mode):
    image = Image.fromarray(RGBA).convert("RGB" if mode == "P" else mode).convert(mode)
    data = saved(image, name)
    assert np.array_equal(read_pixels(data)[0], np.atleast_3d(image.convert({"P": "RGB", "1": "L"}.get(mode, mode))))
    with pytest.raises(FileError, match="above the limit"):
        read_pixels(data, max_pixels=100)
    read_mutations(data, rounds=30, reach=60)


@pytest.mark.parametrize(("magic", "samples"), [(b"P5", 1), (b"P6", 3)])
def test_sixteen_bits_are_kept(magic, samples):
    pixels = DEEP[..., :samples].copy()
    assert np.array_equal(read_pixels(magic + b" 16 16 65535\n" + pixels.astype(">u2").tobytes())[0], pixels)
    assert np.array_equal(read_pixels(imagecodecs.jpeg2k_encode(pixels, reversible=True))[0], pixels)


def test_plain_pnm_is_rescaled():
    assert read_pixels(b"P3 1 1 1000\n0 200 # comment\n1000")[0].tolist() == [[[0, 13107, 65535]]]


def test_reduced_depth_is_mentioned():
    assert "16-bit" in read_pixels(saved(Image.fromarray(RGBA), "SGI", bpc=2))[1].warnings[0]


def test_frames():
    red, blue = (Image.new("RGB", (4, 4), colour) for colour in ("red", "blue"))
    data = saved(red, "GIF", save_all=True, append_images=[blue])
    pixels, picture = read_pixels(data)
    assert pixels[0, 0].tolist() == [255, 0, 0]
    assert "2 frames" in picture.warnings[0]
    assert read_pixels(data, page=2)[0][0, 0].tolist() == [0, 0, 255]


@pytest.mark.parametrize("data", [b"hello", bytes(100), b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 1 1\n"])
def test_other_files(data):
    with pytest.raises(FileError, match="not an image in a format that colorpipe reads"):
        read_pixels(data)
