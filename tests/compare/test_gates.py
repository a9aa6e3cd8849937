"""No gate of `colorpipe diff` passes wrongly."""

import json
from pathlib import Path

import numpy as np
import OpenEXR
import pytest
import tifffile
from PIL import Image
from support import run

pytestmark = pytest.mark.usefixtures("here")


def diff(*arguments, status=0):
    return json.loads(run("diff", *arguments, "--json", status=status).stdout)


def flat(name, *colour):
    Path(name).parent.mkdir(exist_ok=True)
    Image.fromarray(np.full((10, 10, len(colour)), colour, np.uint8)).save(name)


def exr(name, pixel):
    """Opaque grey, but for one pixel."""
    pixels = np.full((4, 4, 4), (0.5, 0.5, 0.5, 1), np.float32)
    pixels[1, 2] = pixel
    OpenEXR.File({"type": OpenEXR.scanlineimage}, {"RGBA": pixels}).write(name)


def test_a_picture_that_turned_transparent():
    flat("a/p.png", 200, 30, 30)
    flat("b/p.png", 200, 30, 30, 0)
    assert "only --max-alpha" in run("diff", "a/p.png", "b/p.png", "--max", 1).stderr
    assert diff("a/p.png", "b/p.png", "--max-alpha", 0.99, status=1)["exceeded"] == ["alpha"]
    assert diff("b", "a", "--max-alpha", 0, status=1)["files"][0]["exceeded"] == ["alpha"]
    assert "difference 1 is above --max-alpha 0.01" in run("diff", "a", "b", "--max-alpha", "1%", status=1).stderr
    assert "warning" not in run("diff", "a", "b", "--max-alpha", 1).stderr


@pytest.mark.parametrize("limit", ["1.5", "255", "-0.1", "nan", "", "101%"])
def test_an_alpha_limit_runs_from_0_to_1(limit):
    assert "from 0 to 1" in run("diff", "a.png", "b.png", "--max-alpha", limit, status=2).stderr


def test_alpha_at_its_limit_and_at_other_depths():
    flat("a.png", 0, 0, 0, 102)
    flat("b.png", 0, 0, 0, 153)
    run("diff", "a.png", "b.png", "--max-alpha", 0.2)
    run("diff", "a.png", "b.png", "--max-alpha", 0.1999, status=1)
    for alpha, status in ((102 * 257, 0), (102 * 257 + 1, 1)):
        pixels = np.full((10, 10, 4), (0, 0, 0, alpha), np.uint16)
        tifffile.imwrite("deep.tif", pixels, photometric="rgb", extrasamples=["assocalpha"])
        run("diff", "a.png", "deep.tif", "--max-alpha", 0, status=status)


@pytest.mark.parametrize(
    ("good", "bad"),
    [
        ((0, 0, 0, 1), (np.nan, 0, 0, 1)),
        ((0, 0, 0, 1), (-np.inf, 0, 0, 1)),
        ((0, 0, 0, 0), (0, 0, 0, np.nan)),
        ((0, 0, 0, 1), (0, 0, 0, np.inf)),
    ],
)
def test_a_new_nan_fails_any_gate(good, bad):
    exr("good.exr", good)
    exr("bad.exr", bad)
    exr("same.exr", bad)
    for gate in ("--max-mean", "--max-alpha"):
        found = diff("good.exr", "bad.exr", gate, 0.5, status=1)
        assert (found["exceeded"], found["non_finite"]) == (["non_finite"], 1)
    run("diff", "good.exr", "bad.exr")
    run("diff", "same.exr", "bad.exr", "--max", 0)


def test_light_without_alpha_counts():
    exr("flame.exr", (0.9, 0.5, 0.1, 0))
    exr("out.exr", (0, 0, 0, 0))
    assert diff("flame.exr", "out.exr", "--max", 5, status=1)["worst"] == {"x": 2, "y": 1}


def test_nothing_left_to_compare():
    flat("red.png", 255, 0, 0, 0)
    flat("copy.png", 255, 0, 0, 0)
    flat("blue.png", 0, 0, 255, 0)
    assert diff("red.png", "blue.png", "--max-p99", 1, status=1)["exceeded"] == ["pixels"]
    assert "no colour was measured" in run("diff", "red.png", "copy.png", "--max", 1).stderr


@pytest.mark.parametrize(("spoilt", "keys"), [(5, ["max"]), (20, ["p99", "max"]), (60, ["p95", "p99", "max"])])
def test_percentile_gates(spoilt, keys):
    pixels = np.zeros((1, 1000), np.uint8)
    Image.fromarray(pixels).save("a.png")
    pixels[0, :spoilt] = 255
    Image.fromarray(pixels).save("b.png")
    assert diff("a.png", "b.png", "--max-p95", 99, "--max-p99", 99, "--max", 99, status=1)["exceeded"] == keys


def test_what_is_not_compared_is_said():
    for name in ("a/p.png", "b/p.png", "elsewhere/q.png"):
        flat(name, 0, 0, 0)
    Path("link").symlink_to("a")
    assert "compared with itself" in run("diff", "a", "link", "--max", 1).stderr
    Path("b/more").symlink_to("../elsewhere")
    assert "more: is a link to a folder" in run("diff", "a", "b").stderr
