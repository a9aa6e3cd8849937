"""colorpipe.read_image and write_image"""

import numpy as np
import pytest
import tifffile
from PIL import Image
from reference import pq_to_xyz, srgb_de00, to_pq
from support import HDR_PHOTO, PRESS, WRITTEN, exiftool_tags, info, run, shared

from colorpipe import FileError, Pipeline, UsageError, load_profile, read_image, write_image

RGBA = np.random.default_rng(4).integers(0, 256, (6, 8, 4), np.uint8)
PATCH = np.broadcast_to([0.7, 0.4, 0.2], (16, 16, 3))


@pytest.mark.parametrize("extension", WRITTEN)
def test_a_written_file_is_tagged_and_recorded(here, extension):
    write_image(f"a.{extension}", PATCH, "cinema", quality=100 if extension == "webp" else None)
    assert info(f"a.{extension}")["conditions_from"] == "recorded"
    pixels, profile = read_image(f"a.{extension}")
    assert (profile.luminance, profile.as_dict()["surround"]) == (48, "dark")
    assert srgb_de00(Pipeline(profile, "srgb")(pixels), Pipeline("cinema", "srgb")(PATCH)).max() < 1


@pytest.mark.parametrize("pixels", [RGBA, RGBA[..., :3] * np.uint16(250), RGBA[::-1, :, 2::-1]])
def test_samples_and_alpha_come_back_unchanged(here, pixels):
    write_image("a.png", pixels, "slide")
    again, profile = read_image("a.png")
    assert again.dtype == pixels.dtype and np.array_equal(again, pixels) and profile == load_profile("slide")


def test_arrays_give_what_render_gives(here):
    run("render", HDR_PHOTO, "--to", "hdr-pq", "--set", "to.peak=600", "--set", "from.peak=400", "-o", "400.png")
    Image.fromarray(RGBA[..., 0]).save("grey.png")
    for name in ("400.png", "grey.png"):
        run("render", name, "--to", "tv", "--depth", "float", "-o", "tv.tif")
        pixels, profile = read_image(name)
        assert np.abs(Pipeline(profile, "tv")(pixels) - tifffile.imread("tv.tif")).max() < 2e-3


def test_associated_alpha_is_divided_out(here):
    tifffile.imwrite("a.tif", np.array([[[100, 50, 0, 127]]], "u1"), photometric="rgb", extrasamples=["assocalpha"])
    assert read_image("a.tif")[0].tolist() == [[[201, 100, 0, 127]]]


def test_light_above_the_profiles_peak_is_kept_and_stated(here):
    write_image("a.png", to_pq(np.full((2, 2, 3), [3802, 4000, 4356.2])), "hdr-pq")
    assert pq_to_xyz(read_image("a.png")[0] / 65535)[..., 1] == pytest.approx(4000, rel=1e-3)
    assert info("a.png")["content_peak"] == pytest.approx(4000, rel=1e-3)


def test_a_gain_map_is_applied_on_request(here):
    write_image("a.jpg", to_pq(np.full((16, 16, 3), [570.3, 600, 653.4])), "hdr-pq")
    assert read_image("a.jpg")[0].dtype == np.uint8
    pixels, profile = read_image("a.jpg", hdr=True)
    assert pixels * profile.luminance == pytest.approx(600, rel=0.02)


def test_grey_and_ink(here):
    write_image("grey.png", RGBA[..., 0], load_profile("srgb", {"device": "gray"}))
    assert np.array_equal(Image.open("grey.png"), RGBA[..., 0])
    write_image("ink.tif", RGBA, shared(PRESS))
    assert np.array_equal(Image.open("ink.tif"), RGBA) and exiftool_tags("ink.tif")["XMP-colorpipe:Medium"] == "print"


def test_wrong_calls_write_nothing(here):
    for name, pixels, words in [("a.png", RGBA[0], "height, width"), ("a.gif", RGBA, "cannot write")]:
        with pytest.raises(UsageError, match=words):
            write_image(name, pixels, "srgb")
    with pytest.raises(FileError, match="No such file"):
        read_image("a.png")
    assert not list(here.iterdir())


def test_super_whites_are_kept_or_their_loss_is_named(here, caplog):
    signals = np.float32([[[0.75] * 3, [1.09] * 3]])
    write_image("a.tif", signals, "hdr-hlg")
    assert np.array_equal(read_image("a.tif")[0], signals) and not caplog.text
    write_image("a.png", signals, "hdr-hlg")
    assert "above 1 are clipped" in caplog.text
