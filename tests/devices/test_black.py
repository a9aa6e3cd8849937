"""A raised black, against ITU-R BT.1886 and BT.2100."""

import colour
import numpy as np
import pytest
import tifffile
from reference import greys, matrix, pipeline
from support import run

import colorpipe

CODES = np.vstack([greys([0, 0.05, 0.1, 0.2, 0.5, 1]), np.random.default_rng(0).random((50, 3))])
P3 = "{primaries: p3, white: D65, transfer: %s}"


def light(name, keys):
    """XYZ in cd/m², and the code values that it goes back to."""
    plain = {"gamut": "none", "tone": "none"}
    xyz = pipeline(name, name, keys, {"device": "xyz"}, **plain)(CODES)
    return xyz * colorpipe.load_profile(name).luminance, pipeline(name, name, {"device": "xyz"}, keys, **plain)(xyz)


def test_bt1886():
    xyz, back = light("tv", {"black": 0.1})
    assert xyz[1:5, 1] == pytest.approx([0.43, 1.06, 3.42, 21.6], rel=0.01) and back == pytest.approx(CODES, abs=1e-6)
    assert xyz == pytest.approx(colour.models.eotf_BT1886(CODES, 0.1, 100) @ matrix("sRGB").T)


@pytest.mark.parametrize("peak", [1000, 600])
def test_hlg(peak):
    xyz, back = light("hdr-hlg", {"black": 0.1, "peak": peak})
    expected = colour.models.eotf_BT2100_HLG(CODES, 0.1, peak) @ matrix("ITU-R BT.2020").T
    assert xyz == pytest.approx(expected, rel=1e-3) and back == pytest.approx(CODES, abs=1e-6)


def test_a_plain_gamma_adds_its_black():
    assert light("tv", {"black": 0.1, "device": P3 % 2.4})[0][:6, 1] == pytest.approx(0.1 + 99.9 * CODES[:6, 1] ** 2.4)


@pytest.mark.parametrize("extension", ["tif", "avif", "jxl", "exr"])
@pytest.mark.parametrize(
    "device", ["rec709", "rec2100-hlg", P3 % "bt1886", P3 % 2.4, "{primaries: bt709, white: D65, transfer: 2.4}"]
)
def test_a_file_reads_back_by_the_black_that_it_was_written_for(here, device, extension):
    room = colorpipe.load_profile("hdr-hlg" if "hlg" in device else "tv", {"device": device, "black": 0.5})
    codes = np.repeat(CODES[None, :6], 8, axis=0).repeat(8, axis=1)
    colorpipe.write_image(f"a.{extension}", codes, room, quality=100 if extension in ("avif", "jxl") else None)
    run(
        "render",
        f"a.{extension}",
        "--to",
        "scene",
        "--gamut",
        "none",
        "--tone",
        "none",
        "--depth",
        "float",
        "-o",
        "b.tif",
    )
    expected = colorpipe.Pipeline(room, "scene", colorpipe.Options(gamut="none", tone="none"))(codes)
    assert tifffile.imread("b.tif") == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("name", ["tv", "hdr-hlg"])
def test_mapping_reaches_a_lifted_black_and_keeps_shadows_apart(name):
    codes = pipeline("srgb", name, None, {"black": 0.3})(greys(np.linspace(0, 1, 256)))
    assert codes[0].max() < 1e-4 and np.diff(codes[:, 1]).min() > 0
