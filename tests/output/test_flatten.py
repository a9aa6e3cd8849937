"""--flatten. Expected values are CSS's colours, composited by Pillow and converted by Little CMS."""

from pathlib import Path

import imagecodecs
import numpy as np
import OpenEXR
import pytest
from PIL import Image
from support import COATED, read_pixels, run, shared


@pytest.fixture
def logo(here):
    image = Image.fromarray(np.array([[(200, 60, 50, 255), (200, 60, 50, 100), (10, 220, 30, 0)]], np.uint8))
    image.save("logo.png")
    return image


def flatten(colour, *options, input="logo.png", output="out.tif"):
    assert not run("render", input, "--to", "srgb", "--flatten", colour, "-o", output, *options).stderr
    return read_pixels(Path(output))[0].astype(float)


@pytest.mark.parametrize("colour", ["white", "Black", "#808080", "#f80", "rebeccapurple", "rgb(1, 2, 250)"])
def test_transparency_goes_on_the_colour(logo, colour):
    expected = Image.alpha_composite(Image.new("RGBA", logo.size, colour), logo).convert("RGB")
    assert np.abs(flatten(colour, output="out.png") - np.array(expected)).max() <= 1


def test_none_keeps_the_hidden_pixels_even_when_resizing(logo):
    assert np.array_equal(flatten("none"), np.array(logo)[..., :3])
    Image.new("RGBA", (8, 8), (10, 220, 30, 0)).save("logo.png")
    assert (flatten("none", "--resize", "3") == (10, 220, 30)).all()


def test_no_model_moves_the_colour(logo):
    assert flatten("808080", "--from", "print", "--to", "slide")[0, 2].tolist() == [128] * 3


def test_the_colour_is_srgb_on_any_device(logo):
    flat = flatten("#c83c32", "--to", "adobe-rgb")[0, 2]
    profiles = map(imagecodecs.cms_profile, ("srgb", "adobergb"))
    peer = imagecodecs.cms_transform(np.array([[[200, 60, 50]] * 5] * 5, np.uint8), *profiles, colorspace="rgb")
    assert np.abs(flat - peer).max() <= 1


def test_on_a_press_white_is_paper_and_black_keeps_to_the_limit(logo):
    assert not flatten("white", "--to", shared(COATED))[0, 2].any()
    assert 180 < flatten("black", "--to", shared(COATED), "--ink-limit", "200")[0, 2].sum() / 2.55 <= 200


def test_a_render_goes_over_the_colour_with_its_glow(here):
    pixels = np.array([[(0.1, 0.2, 0.3, 0.5), (3, 1, 0, 0), (0, 0, 0, 0)]], np.float32)
    OpenEXR.File({"type": OpenEXR.scanlineimage}, {"RGBA": pixels}).write("fire.exr")
    over = pixels[..., :3] + (1 - pixels[..., 3:])  # Porter and Duff
    assert flatten("white", "--to", "scene", input="fire.exr", output="out.exr") == pytest.approx(over, abs=1e-5)
    assert flatten("black", input="fire.exr", output="out.png")[0, 1, 0] > 0.8 * 65535


@pytest.mark.parametrize(("colour", "hint"), [("whte", "'white'"), ("#12", "#808080"), ("#80808080", "opaque")])
def test_a_wrong_colour_is_refused(logo, colour, hint):
    assert hint in run("render", "logo.png", "--to", "srgb", "--flatten", colour, "-o", "o.png", status=2).stderr
