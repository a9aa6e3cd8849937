"""Radiance pictures, built here from the format's description."""

import random

import numpy as np
import pytest
from mutating import read_cut_and_changed
from support import judge, read_pixels, shared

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


@pytest.mark.parametrize(
    ("line", "name"),
    [("FORMAT=32-bit_rle_xyze", "xyz"), ("PRIMARIES= .708 .292 .17 .797 .131 .046 .3127 .329", "linear-rec2020")],
)
def test_tags(line, name):
    assert read_pixels(radiance("-Y 1 +X 8", RUNS, line))[1].tags.device == DEVICES[name]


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
