"""Colour, alpha and metadata that Pillow passes over."""

import io

import colour
import numpy as np
import pytest
from by_ffmpeg import decoded, written
from other_files import bmp, sun, tga
from PIL import Image
from support import judge, read_pixels

from colorpipe.devices.curves import Gamma
from colorpipe.devices.icc.write import icc_of
from colorpipe.devices.named import DEVICES
from colorpipe.formats.picture import Alpha

BGRA = np.random.default_rng(1).integers(0, 256, (3, 6, 4), np.uint8)
RGBA, WORDS = BGRA[..., [2, 1, 0, 3]], BGRA.view("<u4")[..., 0]
ADOBE_XYZ = colour.RGB_COLOURSPACES["Adobe RGB (1998)"].matrix_RGB_to_XYZ.T


@pytest.mark.parametrize(
    "options",
    [
        {"endpoints": ADOBE_XYZ.ravel(), "gamma": 563 / 256},
        {"endpoints": (0.64, 0.33, 0.03, 0.21, 0.71, 0.08, 0.15, 0.06, 0.79), "gamma": 256 / 563},
        {"space": b"MBED", "profile": icc_of(DEVICES["adobe-rgb"])},
    ],
)
def test_bmp_in_adobe_rgb(options):
    for compression in (0, 3):
        picture = read_pixels(bmp(WORDS & 0xFFFFFF, compression=compression, **options))[1]
        assert picture.tags.device == DEVICES["adobe-rgb"] and not picture.warnings


def test_bmp_that_states_no_colour():
    pixels, picture = read_pixels(bmp(WORDS))
    assert np.array_equal(pixels, RGBA[..., :3]) and picture.tags.device is None and not picture.warnings
    assert "linked" in read_pixels(bmp(WORDS, space=b"LINK"))[1].warnings[0]


def test_bmp_masks():
    assert read_pixels(bmp(np.uint16([[0x5F30]]), (0xF00, 0xF0, 0xF, 0xF000)))[0].tolist() == [[[255, 51, 0, 85]]]
    assert read_pixels(bmp(np.uint32([[0x3FF55400]]), (0x3FF00000, 0xFFC00, 0x3FF, 0)))[0].tolist() == [
        [[65535, 21845, 0]]
    ]
    with_alpha = (0xFF0000, 0xFF00, 0xFF, 0xFF000000)
    assert np.array_equal(read_pixels(bmp(WORDS, with_alpha, compression=0))[0], RGBA)
    assert np.array_equal(read_pixels(bmp(WORDS & 0xFFFFFF, with_alpha))[0], RGBA[..., :3])
    assert "fourth channel" in read_pixels(bmp(WORDS, compression=0))[1].warnings[0]


@pytest.mark.parametrize(
    ("kind", "alpha"), [(0, Alpha.NONE), (1, Alpha.NONE), (3, Alpha.STRAIGHT), (4, Alpha.PREMULTIPLIED)]
)
def test_tga_alpha_types(kind, alpha):
    pixels, picture = read_pixels(tga(BGRA, alpha_type=kind))
    assert picture.alpha is alpha and np.array_equal(pixels, RGBA[..., : 3 + (kind > 2)]) and not picture.warnings


def test_tga_that_declares_no_alpha():
    assert np.array_equal(read_pixels(tga(BGRA, 0))[0], RGBA)
    assert np.array_equal(read_pixels(tga(BGRA * np.uint8([1, 1, 1, 0]), 0))[0], RGBA[..., :3])
    for bits in (0, 1):
        assert read_pixels(tga(np.uint16([[0xFC00]]), bits))[0].tolist() == [[[255, 0, 0]]]


def test_tga_extension_area():
    picture = read_pixels(tga(BGRA, alpha_type=3, gamma=(18, 10), author=b"Ann"))[1]
    assert picture.tags.device.curve == Gamma(1.8) and picture.metadata.text == {"Author": "Ann"}
    assert "--assume" in read_pixels(tga(BGRA, alpha_type=3, gamma=(1, 1)))[1].warnings[0]
    pixels, picture = read_pixels(tga(BGRA) + b"\xff\xff\0\0\0\0\0\0TRUEVISION-XFILE.\0")
    assert np.array_equal(pixels, RGBA) and "damaged" in picture.warnings[0]


def test_sun_raster(here):
    for data in (written(BGRA[:, :5, :3], "bgr24", "out.ras"), sun(BGRA[..., :3], 3), sun(BGRA), sun(BGRA, 3)):
        assert np.array_equal(read_pixels(data)[0].ravel(), decoded(data, "ras", "rgb24", "u1"))


def test_gif_metadata(here):
    Image.fromarray(RGBA[..., :3]).save("in.gif")
    (here / "adobe.icc").write_bytes(icc_of(DEVICES["adobe-rgb"]))
    judge("exiftool", "-ICC_Profile<=adobe.icc", "-Comment=Hello", "-XMP:Rights=Ours", "in.gif")
    picture = read_pixels(here / "in.gif")[1]
    assert picture.tags.device == DEVICES["adobe-rgb"] and picture.metadata.text == {"Comment": "Hello"}
    assert b"Ours" in picture.metadata.xmp and picture.metadata.xmp.endswith(b"?>")


def test_gif_with_a_damaged_end():
    file = io.BytesIO()
    Image.fromarray(RGBA[..., :3]).save(file, "GIF")
    for end in (b"", b",\0\0"):
        assert np.array_equal(read_pixels(file.getvalue()[:-1] + end)[0], RGBA[..., :3])


def test_qoi_that_says_linear():
    data = b"qoif\0\0\0\1\0\0\0\1\3%c\xfeabc\0\0\0\0\0\0\0\1"
    assert not read_pixels(data % 0)[1].warnings and "--assume" in read_pixels(data % 1)[1].warnings[0]


@pytest.mark.parametrize("length", range(20))
def test_a_tga_is_read_whatever_its_first_byte_resembles(length):
    file = io.BytesIO()
    Image.fromarray(RGBA).save(file, "TGA", id_section=b"x" * length)
    assert np.array_equal(read_pixels(file.getvalue())[0], RGBA)
