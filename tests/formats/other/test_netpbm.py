"""PNM, PAM, PFM and PHM."""

import numpy as np
import pytest
from by_ffmpeg import written
from mutating import read_mutations
from support import read_pixels

from colorpipe.errors import FileError

DEEP = np.random.default_rng(1).integers(0, 65536, (3, 5, 5), np.uint16)


@pytest.mark.parametrize(("layout", "samples"), [("rgba64le", 4), ("ya8", 2), ("rgb24", 3)])
def test_pam(here, layout, samples):
    codes = DEEP[..., :samples].astype("<u2" if "64" in layout else "u1")
    data = written(codes, layout, "out.pam")
    pixels, picture = read_pixels(data)
    assert np.array_equal(pixels, codes) and not picture.warnings
    read_mutations(data, rounds=50, reach=70)


def test_cmyk_and_bilevel_pam():
    head = b"P7\nWIDTH 1\nHEIGHT 1\nDEPTH %d\nMAXVAL %d\nTUPLTYPE %s\nENDHDR\n"
    assert read_pixels(head % (4, 255, b"CMYK") + b"abcd")[1].channels == 4
    assert read_pixels(head % (1, 1, b"BLACKANDWHITE") + b"\1")[0].item() == 255


@pytest.mark.parametrize(
    ("head", "kind", "samples"), [(b"PF 5 3 -1.0", "<f4", 3), (b"Pf 5 3 1", ">f4", 1), (b"PH 5 3 -1", "<f2", 3)]
)
def test_floats_are_linear_and_run_from_the_bottom_up(head, kind, samples):
    light = (DEEP[..., :samples] / 999).astype(kind)
    pixels, picture = read_pixels(head + b"\n" + light[::-1].tobytes())
    assert np.array_equal(pixels, light) and picture.tags.is_linear and not picture.warnings


@pytest.mark.parametrize(
    "data",
    [b"P1 3 1\n101", b"P4 3 1\n\xa0", b"P2 3 1 15\n0 15 0", b"P5\r\n3 1\r\n255\r\n\0\xff\0", b"P5 3#a\n1 3\n\0\3\0"],
)
def test_ways_to_write_one_picture(data):
    assert read_pixels(data)[0].ravel().tolist() == [0, 255, 0]


def test_what_else_is_there():
    picture = read_pixels(b"P5\n# Created by GIMP version 2.10\n# Ours\n1 1 255\nx" * 2)[1]
    assert "several pictures" in picture.warnings[0] and picture.metadata.text == {"Comment": "Ours"}
    with pytest.raises(FileError, match="cut short"):
        read_pixels(b"PF 1 1 -1\n" + bytes(11))
