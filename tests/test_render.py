"""The render command on files."""

import json
import subprocess
import sys

import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image
from reference import pipeline, pq_to_xyz, srgb_de00
from support import ROOT, judge, read_pixels, run

from colorpipe.devices.icc.write import icc_of
from colorpipe.devices.named import DEVICES

PHOTO = ROOT / "examples/still-life.jpg"
RANDOM = np.random.default_rng(0).integers(0, 65536, (40, 50, 3), np.uint16)


def test_a_tiff_is_the_pipeline_applied_to_its_pixels(here):
    tifffile.imwrite("scan.tif", RANDOM)
    run("render", "scan.tif", "--from", "print", "--to", "slide", "-o", "slide.tif")
    assert tifffile.imread("slide.tif") / 65535 == pytest.approx(pipeline("print", "slide")(RANDOM), abs=2e-5)
    assert "srgb" in judge("exiftool", "-ProfileDescription", "slide.tif")


def test_sdr_to_hdr_is_tagged_and_comes_back(here):
    run("render", PHOTO, "--to", "hdr-pq", "-o", "hdr.png")
    data = (here / "hdr.png").read_bytes()
    assert b"cICP\x09\x10\x00\x01" in data
    max_cll = int.from_bytes(data[data.index(b"cLLI") + 4 :][:4]) / 10000
    assert max_cll == pytest.approx(451, abs=1)
    assert pq_to_xyz(imagecodecs.png_decode(data) / 65535)[..., 1].max() <= max_cll + 0.1
    run("render", "hdr.png", "--to", "srgb", "--gamut", "clip", "-o", "back.png")
    assert srgb_de00(read_pixels(here / "back.png")[0], np.asarray(Image.open(PHOTO))).mean() < 1


def test_tags_win_over_the_device_and_assume_wins_over_tags(here):
    Image.new("RGB", (4, 4), (200, 100, 80)).save("p3.png", icc_profile=icc_of(DEVICES["display-p3"]))
    result = run("render", "p3.png", "--from", "srgb", "--to", "display-p3", "-o", "same.png")
    assert result.stderr.count("overrules srgb") == 1
    assert Image.open("same.png").getpixel((0, 0)) == (200, 100, 80)
    assert not run("render", "p3.png", "--assume", "srgb", "--to", "srgb", "-o", "assumed.png").stderr
    assert Image.open("assumed.png").getpixel((0, 0)) == (200, 100, 80)


def test_set_changes_either_side(here):
    tifffile.imwrite("in.tif", RANDOM)
    run(
        "render",
        "in.tif",
        "--to",
        "office",
        "--set",
        "from.surround=average",
        "--set",
        "to.luminance=80",
        "-o",
        "o.tif",
    )
    assert np.array_equal(tifffile.imread("o.tif"), RANDOM)


def test_alpha_is_kept_or_dropped_with_a_warning(here):
    Image.fromarray(np.dstack([RANDOM, RANDOM[..., 0]]).astype(np.uint8)).save("in.png")
    run("render", "in.png", "--to", "tv", "-o", "out.png")
    assert np.array_equal(np.asarray(Image.open("out.png"))[..., 3], np.asarray(Image.open("in.png"))[..., 3])
    assert "alpha" in run("render", "in.png", "--to", "tv", "-o", "out.jpg").stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--to", "hdr-pq", "--depth", "8", "-o", "o.png"], "--depth 16"),
        (["--to", "scene", "-o", "o.png"], ".tif"),
        (["--to", "slid", "-o", "o.png"], "'slide'"),
        (["--to", "adobergb", "-o", "o.png"], "'adobe-rgb'"),
        (["--to", "adobe-rbg", "-o", "o.png"], "'adobe-rgb'"),
        (["--to", "srgb", "-o", "o.pgn"], "'png'"),
        (["--to", "srgb", "--set", "luminance=1", "-o", "o.png"], "to.KEY"),
        (["--to", "srgb", "--highlights", "2", "-o", "o.png"], "0 to 1"),
        (["--to", "srgb", "--peak", "nan", "-o", "o.png"], "--peak"),
        (["--to", "srgb", "--model", "rlab", "--match", "brightness", "-o", "o.png"], "ciecam16, hellwig"),
    ],
)
def test_a_wrong_call_exits_2_and_writes_nothing(here, arguments, words):
    assert words in run("render", PHOTO, *arguments, status=2).stderr
    assert not list(here.iterdir())


def test_an_input_is_never_overwritten(here):
    tifffile.imwrite("in.tif", RANDOM)
    (here / "link.tif").symlink_to("in.tif")
    assert "never overwritten" in run("render", "in.tif", "--to", "tv", "-o", "link.tif", status=2).stderr
    assert np.array_equal(tifffile.imread("in.tif"), RANDOM)


@pytest.mark.parametrize("content", [b"", b"not an image", PHOTO.read_bytes()[:20000]], ids=["empty", "text", "cut"])
def test_a_bad_file_exits_1_and_leaves_the_older_output(here, content):
    (here / "bad.jpg").write_bytes(content)
    (here / "out.png").write_bytes(b"older")
    assert "bad.jpg" in run("render", "bad.jpg", "--to", "tv", "-o", "out.png", status=1).stderr
    assert (here / "out.png").read_bytes() == b"older"
    assert len(list(here.iterdir())) == 2


def test_info_says_what_was_found_and_assumed(here):
    tifffile.imwrite("linear.tif", RANDOM.astype("f4"), photometric="rgb")
    hdr, linear = json.loads(run("info", "--json", ROOT / "examples/still-life-hdr.png", "linear.tif").stdout)
    assert (hdr["device"], hdr["device_from"], hdr["content_peak"]) == ("rec2100-pq", "cICP", 1000)
    assert (linear["profile"]["name"], linear["device_from"]) == ("scene", "assumed")


def test_the_example_script_runs(here):
    subprocess.run([sys.executable, ROOT / "examples/print_to_slide.py"], check=True, capture_output=True)
    assert np.asarray(Image.open("slide.png")).mean() < np.asarray(Image.open(PHOTO)).mean()


@pytest.mark.parametrize("arguments", [["--help"], ["--version"], ["render", "--help"]])
def test_help_imports_no_numpy(arguments):
    result = subprocess.run([sys.executable, "-X", "importtime", "-m", "colorpipe", *arguments], capture_output=True)
    assert result.returncode == 0 and b"colorpipe" in result.stdout
    assert b"numpy" not in result.stderr


@pytest.mark.parametrize("command", ["render", "preview", "color", "diff", "lut"])
def test_a_shortened_name_suggests_the_whole_one(command):
    assert "did you mean 'ciecam16'?" in run(command, "--model", "cam16", status=2).stderr
