"""Colour spaces, attributes and slight damage in EXR headers."""

import struct

import colour
import numpy as np
import OpenEXR
import pytest
from exr_files import deep_part, flat, part, saved, tiled
from support import as_srgb, judge, read_pixels, run

from colorpipe.devices.named import DEVICES
from colorpipe.errors import FileError
from colorpipe.formats.exr.layout import read_layout

REC709 = (0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329)
RGB = np.random.default_rng(1).random((40, 6, 3)).astype("f2")


def opened(header):
    return read_pixels(saved(header, flat("R G B")))[1]


@pytest.mark.parametrize(
    ("header", "device"),
    [
        ({"arnold/color_space": "ACEScg"}, "acescg"),
        ({"arnold/color_space": "ACES - ACES2065-1"}, "aces2065"),
        ({"rs/colorSpace": "scene-linear Rec.2020"}, "linear-rec2020"),
        ({"oiio:ColorSpace": "Utility - Linear - sRGB"}, "linear-srgb"),
        ({"colorspace": "Linear Rec.709 (sRGB)"}, "linear-srgb"),
        ({"colorInteropID": "lin_ciexyzd65_scene"}, "xyz"),
        ({"unreal/colorSpace/source": "lin_srgb", "unreal/colorSpace/destination": "ACES - ACEScg"}, "acescg"),
        ({"unreal/colorSpace/destination": "sRGB", "chromaticities": REC709}, "linear-srgb"),
        ({"renderingColorSpace": "lin_ap1"}, "acescg"),
        ({"arnold/color_space": "linear", "nuke/input/colorspace": "Cineon", "ICCProfile:color_space": "RGB"}, None),
    ],
)
def test_named_spaces(header, device):
    picture = opened(header)
    assert (picture.tags.device, picture.warnings) == (DEVICES.get(device), [])


def test_a_cameras_gamut():
    device, space = opened({"colorspace": "Linear ARRI Wide Gamut 4"}).tags.device, "ARRI Wide Gamut 4"
    expected = colour.matrix_RGB_to_RGB(space, "ACES2065-1", "CAT02")
    assert np.linalg.solve(DEVICES["aces2065"].matrix, device.matrix) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("header", "device"),
    [
        ({"arnold/color_space": "ACEScct"}, None),
        ({"oiio:ColorSpace": "sRGB"}, None),
        ({"colorInteropID": "srgb_rec709_display"}, None),
        ({"arnold/color_space": "our show"}, None),
        ({"arnold/color_space": "ACEScg", "oiio:ColorSpace": "lin_rec709"}, "acescg"),
        ({"arnold/color_space": "ACEScg", "chromaticities": REC709}, "linear-srgb"),
        ({"colorspace": "ARRI LogC4", "chromaticities": REC709}, "linear-srgb"),
    ],
)
def test_doubtful_names(header, device):
    picture = opened(header)
    assert picture.tags.device == DEVICES.get(device) and "--assume" in picture.warnings[0]


def test_the_first_header_speaks_for_all():
    data = saved([part("depth", flat("Z"), **{"arnold/color_space": "ACEScg"}), part("rgba", flat("R G B"))])
    assert read_pixels(data)[1].tags.device == DEVICES["acescg"]


@pytest.mark.parametrize("space", ["sRGB", "ACEScg"])
def test_the_adopted_neutral_is_grey(here, space):
    space, neutral = colour.RGB_COLOURSPACES[space], (0.44757, 0.40745)
    pixels = np.full((2, 2, 3), space.matrix_XYZ_to_RGB @ colour.xy_to_XYZ(neutral) * 0.18, "f4")
    header = {"chromaticities": (*space.primaries.ravel().tolist(), *space.whitepoint.tolist())}
    (here / "a.exr").write_bytes(saved(header, {"RGB": pixels}))
    judge("exrstdattr", "-adoptedNeutral", *neutral, "a.exr", "b.exr")
    assert as_srgb("b.exr", "--from", "srgb") / 65535 == pytest.approx(colour.cctf_encoding(0.18), abs=1e-3)


def test_true_attributes_are_kept(here):
    long = "a/name/of/more/than/thirty-one/letters"
    kept = {"comments": "shot 12", "owner": "Zoë", long: 7, "pixelAspectRatio": 2.0}
    stale = {"arnold/color_space": "ACEScg", "colorInteropID": "lin_ap1_scene", "cryptomatte/0/name": "x"}
    (here / "a.exr").write_bytes(saved({**kept, **stale, **tiled()}, {"RGB": RGB}))
    judge("exrstdattr", "-timeCode", "01020304", 0, "-adoptedNeutral", 0.3, 0.3, "a.exr", "b.exr")
    assert not run("render", "b.exr", "--to", "scene", "-o", "c.exr", "--quiet").stderr
    header = OpenEXR.File("c.exr").header()
    assert {name: header[name] for name in kept} == kept and not header.keys() & {*stale, "tiles", "adoptedNeutral"}
    assert "time 01:02:03:04" in judge("exrheader", "c.exr")


def test_a_damaged_attribute_costs_itself_alone():
    data = saved({"owner": "me", "focus": 2.0}, {"RGB": RGB}).replace(b"focus\0float\0", b"focus\0box2i\0")
    pixels, picture = read_pixels(data)
    assert np.array_equal(pixels, RGB) and list(picture.metadata.attributes) == ["owner"]
    assert "'focus'" in picture.warnings[0]


@pytest.mark.parametrize("kind", ["lines", "upwards", "parts", "-o", "-m", "-r", "-m -u", "-r -u"])
def test_a_list_of_offsets_that_was_never_filled_in(here, kind):
    path = here / "a.exr"
    header = {"lineOrder": OpenEXR.DECREASING_Y} if kind == "upwards" else {}
    path.write_bytes(saved([deep_part(), part("b", {"RGB": RGB})]) if kind == "parts" else saved(header, {"RGB": RGB}))
    if kind[0] == "-":
        judge("exrmaketiled", *kind.split(), "-t", 4, 7, "a.exr", path := here / "b.exr")
    with path.open("rb") as file:
        layout, data = read_layout(file), path.read_bytes()
    assert not layout.warnings
    offsets = [offset for each in layout.offsets for offset in each]
    zeroed = data.replace(struct.pack(f"<{len(offsets)}Q", *offsets), bytes(8 * len(offsets)))
    for damaged, words in ((zeroed, "list of offsets"), (data + bytes(9), "9 bytes after")):
        pixels, picture = read_pixels(damaged)
        assert np.array_equal(pixels, RGB) and words in picture.warnings[-1]
    with pytest.raises(FileError, match="cut short"):
        read_pixels(zeroed[:-1])
