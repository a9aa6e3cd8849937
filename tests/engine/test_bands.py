"""Depth and alpha around the conversion."""

import numpy as np
import OpenEXR
import pytest
import tifffile
from PIL import Image
from reference import pipeline, srgb_to_xyz
from support import PRESS, run, shared


def test_sixteen_bit_grey_is_rescaled_to_eight(here):
    Image.fromarray(np.array([[0, 25700, 65535]], np.uint16)).save("in.png")
    run("render", "in.png", "--to", "srgb", "--set", "to.device=gray", "--depth", "8", "-o", "out.png")
    assert np.asarray(Image.open("out.png")).tolist() == [[0, 100, 255]]


def test_associated_alpha_is_divided_out_and_multiplied_back(here):
    colours = np.array([[[0.8, 0.4, 0.2, 1.0]]]) * 0.5
    tifffile.imwrite("in.tif", np.rint(colours * 65535).astype("u2"), photometric="rgb", extrasamples=["assocalpha"])
    run("render", "in.tif", "--from", "print", "--to", "slide", "-o", "out.tif")
    expected = [*pipeline("print", "slide")([0.8, 0.4, 0.2]) * 0.5, 0.5]
    assert tifffile.imread("out.tif")[0, 0] / 65535 == pytest.approx(expected, abs=1e-3)


def test_an_exr_keeps_its_glow_and_both_windows(here):
    pixels = np.array([[[0.2, 0.1, 0.05, 0], [0.2, 0.1, 0.05, 0.001], [0.2, 0.1, 0.05, 1]]], "f4")
    windows = {"dataWindow": ((2, 3), (4, 3)), "displayWindow": ((0, 0), (9, 9))}
    header = {name: tuple(np.array(corner, "i4") for corner in window) for name, window in windows.items()}
    OpenEXR.File(header, {"RGBA": pixels}).write("in.exr")
    run("render", "in.exr", "--to", "srgb", "-o", "out.exr")
    result = OpenEXR.File("out.exr")
    glow, faint, opaque = result.channels()["RGBA"].pixels[0]
    assert glow[:3] == pytest.approx(opaque[:3]) and faint[:3] == pytest.approx(opaque[:3], rel=0.02)
    assert glow[0] > 0.1 and glow[3] == 0
    assert all(np.array_equal(result.header()[name], window) for name, window in windows.items())
    assert "alpha is 0" in run("render", "in.exr", "--to", "srgb", "-o", "out.png").stderr
    run("render", "in.exr", "--to", "srgb", "-o", "out.jpg")
    assert srgb_to_xyz(np.asarray(Image.open("out.jpg")) / 255)[0, 0, 1] > 0.05


@pytest.mark.parametrize("destination", ["srgb", "slide", "hdr-pq", "press"])
@pytest.mark.parametrize("name", ["in.png", "in.tif", "in.exr"])
def test_transparency_goes_on_white_in_a_format_without_it(here, name, destination):
    pixels = np.array([[[0, 0, 0, 0], [0, 0, 0, 127], [0, 0, 0, 255]]], np.uint8).repeat(16, axis=0).repeat(16, axis=1)
    Image.fromarray(pixels | np.array([255, 0, 0, 0], np.uint8) * (pixels[..., 3:] == 0)).save("in.png")
    tifffile.imwrite("in.tif", pixels, photometric="rgb", extrasamples=["assocalpha"])
    OpenEXR.File({}, {"RGBA": (pixels / 255).astype("f4")}).write("in.exr")
    to = shared(PRESS) if destination == "press" else destination
    assert "on white" in run("render", name, "--to", to, "-o", "out.jpg").stderr
    hidden, half, opaque = np.asarray(Image.open("out.jpg"))[8, 8::16].astype(int)
    assert hidden == pytest.approx(0 if destination == "press" else 255, abs=1)
    assert half == pytest.approx((hidden + opaque) / 2, abs=2) and abs(hidden - opaque).max() > 200
