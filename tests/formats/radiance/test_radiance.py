"""Radiance pictures, built here from the format's description."""

import random

import numpy as np
import pytest
from mutating import read_cut_and_changed
from support import as_srgb, judge, read_pixels, shared

from colorpipe.devices.named import DEVICES

RUNS = b"\2\2\0\x08" + b"\x88\x80" + b"\x08" + bytes(range(8)) + b"\x84\x40\x84\x20" + b"\x88\x81"


def radiance(size, body, *lines):
    return "\n".join(["#?RADIANCE", *lines, "", size, ""]).encode() + body


def test_both_kinds_of_run():
    pixels, picture = read_pixels(radiance("-Y 2 +X 8", RUNS + b"\x80\x40\x20\x82\1\1\1\6\x09\x09\x09\0", "EXPOSURE=2"))
    assert pixels.dtype == np.float32 and picture.tags.device is None
    assert pixels[0].tolist() == [[1, x / 128, 0.5 if x < 4 else 0.25] for x in range(8)]
    assert pixels[1].tolist() == [[2, 1, 0.5]] * 7 + [[0, 0, 0]]


@pytest.mark.parametrize("size", ["-Y 2 +X 3", "-Y 2 -X 3", "+Y 2 +X 3", "+Y 2 -X 3"])
@pytest.mark.parametrize("by_columns", [False, True])
def test_orientations(size, by_columns):
    xs, ys = range(3)[:: 1 if "+X" in size else -1], range(2)[:: 1 if "+Y" in size else -1]
    order = [(x, y) for x in xs for y in ys] if by_columns else [(x, y) for y in ys for x in xs]
    body = b"".join(bytes([x, y, 0, 136]) for x, y in order)
    pixels, _ = read_pixels(radiance(f"{size[5:]} {size[:4]}" if by_columns else size, body))
    assert pixels.tolist() == [[[x, y, 0] for x in range(3)] for y in (1, 0)]  # Y points up


def test_primaries():
    data = radiance("-Y 1 +X 8", RUNS, "PRIMARIES= .708 .292 .17 .797 .131 .046 .3127 .329", "\tPRIMARIES= 1 2")
    assert read_pixels(data)[1].tags.device == DEVICES["linear-rec2020"]


@pytest.mark.parametrize("line", ["FORMAT=32-bit_rle_xyze", "PRIMARIES= 1 0 0 1 0 0 .3333 .3333"])
def test_equal_x_y_and_z_are_grey(here, line):
    (here / "a.hdr").write_bytes(radiance("-Y 1 +X 1", b"\x80\x80\x80\x7f", line))
    assert as_srgb("a.hdr", "--from", "srgb") / 257 == pytest.approx(137, abs=0.5)  # sRGB's code for a quarter


@pytest.mark.parametrize(
    "header",
    [
        b"#?AUTOPANO\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 8\n",
        b"#?RGBE\r\nFORMAT = 32-bit_RLE_RGBE\r\n\r\n-Y 1 +X 8\r\n",
        b"#?RADIANCE\n# made by hand\n\nGAMMA=1.0\n\n\n-Y  1\t+X  8\n",
        b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n-Y 1 +X 8\n",
    ],
)
def test_headers_as_programs_write_them(header):
    pixels, picture = read_pixels(header + RUNS)
    assert (pixels[0, 0].tolist(), picture.warnings) == ([1, 0, 0.5], [])


def test_what_is_ignored_is_named():
    picture = read_pixels(radiance("-Y 1 +X 8", RUNS + b"more", "GAMMA=2.2", "PIXASPECT=2"))[1]
    assert "GAMMA" in picture.warnings[0] and "after its pixels" in picture.warnings[1]
    assert picture.metadata.left_behind == ["pixel aspect ratio"]


def test_real_file_against_vips(tmp_path):
    path = shared("images/polyhaven-hdr/city.hdr")
    judge("vips", "rad2float", path, tmp_path / "out.raw")
    pixels, picture = read_pixels(path)
    theirs = np.fromfile(tmp_path / "out.raw", np.float32).reshape(pixels.shape)
    assert (np.abs(pixels - theirs) <= theirs.max(axis=2, keepdims=True) / 250).all()  # vips adds half a step
    assert not picture.warnings


def test_damage():
    data, chance = radiance("-Y 2 +X 8", RUNS * 2, "PRIMARIES=.64 .33 .3 .6 .15 .06 .3127 .329"), random.Random(1)
    read_cut_and_changed(data, chance, sizes=range(10, len(data)), rounds=500, signature=10)
