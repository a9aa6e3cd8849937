"""How bright a file's content is taken to be."""

import struct

import imagecodecs
import numpy as np
import OpenEXR
import pytest
import tifffile
from support import HDR_PHOTO, as_srgb, info, run

from colorpipe.formats.png.chunks import chunk


def png_with(path, codes, *chunks):
    plain = imagecodecs.png_encode(np.rint(np.array([codes]) * 65535).astype("u2"))
    path.write_bytes(plain[:33] + b"".join(chunks) + plain[33:])


@pytest.mark.parametrize("room", ["office", "print", "hdr-pq"])
def test_another_room_keeps_a_scenes_highlights(here, room):
    OpenEXR.File({}, {"RGB": np.array([[[level] * 3 for level in (0.18, 1, 2, 8, 30)]], "f4")}).write("in.exr")
    assert np.diff(as_srgb("in.exr", "--from", room)[0, :, 1] / 257).min() > 1


def test_a_linear_file_without_highlights_keeps_its_white(here):
    OpenEXR.File({}, {"RGB": np.ones((1, 1, 3), "f4")}).write("in.exr")
    assert as_srgb("in.exr", "--from", "office").min() > 65500


def test_mastering_metadata_does_not_rescale_hlg(here):
    signals, hlg = [[level] * 3 for level in (0.5, 0.75, 0.9, 1)], chunk(b"cICP", bytes([9, 18, 0, 1]))
    png_with(here / "plain.png", signals, hlg)
    png_with(here / "400.png", signals, hlg, chunk(b"mDCV", bytes(16) + struct.pack(">II", 4_000_000, 1)))
    assert np.array_equal(as_srgb("400.png"), as_srgb("plain.png"))


def test_info_has_no_warning_for_our_own_ultra_hdr(here):
    run("render", HDR_PHOTO, "--to", "hdr-pq", "-o", "ultra.jpg")
    assert not info("ultra.jpg")["warnings"] and "gain map" in info("ultra.jpg")["tags"][-1]


def test_hlg_above_100_percent_is_rolled_off_and_not_clipped(here):
    signals = [[(16 + 219 * level) * 256 / 65535] * 3 for level in (0.75, 1, 1.04, 1.09)]
    png_with(here / "in.png", signals, chunk(b"cICP", bytes([9, 18, 0, 0])))
    assert np.diff(as_srgb("in.png")[0, :, 1] / 257).min() > 1


def test_untagged_floats_far_above_white_are_linear_in_any_room(here):
    levels = np.array([[[level] * 3 for level in (0.18, 1, 2, 8, 30)]], "f4")
    OpenEXR.File({}, {"RGB": levels}).write("in.exr")
    tifffile.imwrite("in.tif", levels, photometric="rgb")
    assert np.array_equal(as_srgb("in.tif", "--from", "office"), as_srgb("in.exr", "--from", "office"))
    assert "linear-srgb" in run("render", "in.tif", "--from", "office", "--to", "tv", "-o", "a.png").stderr
