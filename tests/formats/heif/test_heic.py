"""HEIC, against libvips."""

import sys

import imagecodecs
import numpy as np
import pytest
from mutating import read_mutations
from support import judge, read_pixels, shared

from colorpipe.devices.named import DEVICES
from colorpipe.errors import FileError

pytest.importorskip("pi_heif")


@pytest.mark.parametrize(("name", "depth"), [("RGBA_8__128x128.heif", "8"), ("RGB_10__128x128.heif", "10")])
def test_pixels(tmp_path, name, depth):
    path = shared(f"images/pillow-heif/{name}")
    judge("vips", "copy", path, tmp_path / "o.png")
    expected = imagecodecs.png_decode((tmp_path / "o.png").read_bytes())
    pixels, picture = read_pixels(path)
    assert picture.depth == depth
    assert np.abs(pixels / np.iinfo(pixels.dtype).max - expected / np.iinfo(expected.dtype).max).mean() < 0.005


def test_phone_photograph():
    path = shared("images/metadata-extractor/IMG_2927.HEIC")
    picture = read_pixels(path)[1]
    assert f"{picture.width}x{picture.height}" in judge("vipsheader", path)
    assert picture.tags.device == DEVICES["display-p3"]
    assert b"Apple" in picture.metadata.exif


def test_missing_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pi_heif", None)
    with pytest.raises(FileError, match="pip install pi-heif"):
        read_pixels(b"\0\0\0\x10ftypheic\0\0\0\0")


def test_damage():
    read_mutations(shared("images/pillow-heif/RGBA_8__128x128.heif").read_bytes(), rounds=100)
