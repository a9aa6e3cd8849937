"""Exported LUTs, applied by the real programs."""

import colour
import imagecodecs
import numpy as np
import PyOpenColorIO as ocio
import pytest
import tifffile
from reference import pipeline, srgb_de00
from support import judge, run, shared

CODES = np.random.default_rng(0).integers(0, 65536, (64, 64, 3), np.uint16)
ROUTES = [("print", "slide"), ("hdr-pq", "srgb")]


def export(source, destination, name, *options):
    assert "dE00: mean" in run("lut", "--from", source, "--to", destination, "-o", name, *options).stdout


def through_opencolorio(name, colours):
    transform = ocio.FileTransform(name, interpolation=ocio.INTERP_TETRAHEDRAL)
    colours = colours.astype(np.float32)
    ocio.Config.CreateRaw().getProcessor(transform).getDefaultCPUProcessor().applyRGB(colours)
    return colours


def first_page(name):
    with tifffile.TiffFile(name) as file:
        return file.pages[0].asarray()


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("name", ["look.cube", "look.clf"])
def test_opencolorio(here, route, name):
    export(*route, name)
    assert srgb_de00(through_opencolorio(str(here / name), CODES / 65535), pipeline(*route)(CODES)).mean() < 0.2


def test_clf_has_a_shaper_for_scene_light(here):
    export("scene", "srgb", "view.clf")
    light = np.exp2(CODES / 65535 * 14 - 8)
    assert srgb_de00(through_opencolorio(str(here / "view.clf"), light), pipeline("scene", "srgb")(light)).mean() < 0.2


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize(
    ("name", "filters"),
    [("look.cube", ["-vf", "lut3d=look.cube"]), ("look.png", ["-i", "look.png", "-lavfi", "haldclut"])],
)
def test_ffmpeg(here, route, name, filters):
    export(*route, name)
    (here / "in.png").write_bytes(imagecodecs.png_encode(CODES))
    judge("ffmpeg", "-i", "in.png", *filters, "-frames:v", 1, "-pix_fmt", "rgb48be", "out.png")
    assert srgb_de00(imagecodecs.png_decode((here / "out.png").read_bytes()), pipeline(*route)(CODES)).mean() < 0.2


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("command", [["cctiff", "-N", "link.icc"], ["tificc", "-w16", "-llink.icc"]])
def test_icc_device_link(here, route, command):
    export(*route, "link.icc")
    tifffile.imwrite("in.tif", CODES, metadata=None)
    judge(*command, "in.tif", "out.tif")
    assert srgb_de00(first_page("out.tif"), pipeline(*route)(CODES)).mean() < 0.2


def test_a_device_link_to_a_press(here):
    press = shared("icc/argyll-cmyk-proof/cmyk.icm")
    export("srgb", press, "link.icc", "--size", "33")
    tifffile.imwrite("in.tif", CODES, metadata=None)
    judge("cctiff", "-N", "link.icc", "in.tif", "out.tif")
    assert np.abs(first_page("out.tif") / 65535 - pipeline("srgb", press)(CODES)).mean() < 0.004


def test_size_sets_the_nodes(here):
    export("tv", "cinema", "small.cube", "--size", "5")
    lines = (here / "small.cube").read_text().splitlines()
    assert lines[1] == "LUT_3D_SIZE 5" and len(lines) == 2 + 125


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--from", "scene", "-o", "a.cube"], ".clf"),
        (["--from", "tv", "-o", "a.png", "--size", "33"], "square"),
        (["--from", "tv", "-o", "a.cube", "--size", "1000"], "2 to 129"),
        (["--from", "tv", "-o", "a.3dl"], "cube"),
        (["--from", "hdr-pq", "-o", "a.cube", "--peak", "auto"], "needs an image"),
    ],
)
def test_what_cannot_work_is_refused(here, arguments, words):
    assert words in run("lut", "--to", "srgb", *arguments, status=2).stderr


def test_a_links_lower_white_gets_a_warning_and_the_way_round_works(here):
    assert not run("lut", "--from", "print", "--to", "slide", "--size", 9, "-o", "plain.icc").stderr
    assert "tificc -c0" in run("lut", "--from", "srgb", "--to", "hdr-pq", "--size", 9, "-o", "link.icc").stderr
    tifffile.imwrite("white.tif", np.full((2, 2, 3), 65535, np.uint16), photometric="rgb")
    judge("tificc", "-c0", "-w16", "-llink.icc", "white.tif", "out.tif")
    assert colour.models.eotf_ST2084(tifffile.imread("out.tif") / 65535) == pytest.approx((203 * 1000) ** 0.5, rel=0.01)
