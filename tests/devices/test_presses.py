"""Printers' profiles, and CMYK without one."""

import colour
import numpy as np
import pytest
from PIL import Image
from reference import de00, pipeline, srgb_de00
from support import PRESS, run, shared

import colorpipe
from colorpipe.devices.coated import CoatedPress


@pytest.mark.parametrize("extension", ["tif", "jpg"])
def test_a_press_takes_no_ink_for_white_and_keeps_its_own_cmyk(here, extension):
    Image.fromarray(np.repeat(np.array([[[255] * 3, [0] * 3]], np.uint8), 16, axis=1).repeat(16, axis=0)).save("in.png")
    run("render", "in.png", "--to", shared(PRESS), "-o", f"ink.{extension}")
    ink = Image.open(f"ink.{extension}")
    assert (ink.mode, ink.getpixel((0, 0))) == ("CMYK", (0, 0, 0, 0)) and ink.getpixel((31, 0))[3] > 240
    assert ink.info["icc_profile"] == shared(PRESS).read_bytes()
    Image.new("CMYK", (8, 8), (0, 0, 0, 255)).save("black.tif", icc_profile=ink.info["icc_profile"])
    run("render", "black.tif", "--to", shared(PRESS), "-o", f"same.{extension}")
    assert Image.open(f"same.{extension}").getpixel((0, 0)) == (0, 0, 0, 255)
    assert ".tif or .jpg" in run("render", "in.png", "--to", shared(PRESS), "-o", "ink.png", status=2).stderr


def test_every_public_profile_is_a_source_and_a_destination_or_says_why_not():
    reasons = {"CGATS001Compat-v2-micro.icc": "only for input"}
    for path in shared("").rglob("*.ic[cm]"):
        if path.name in reasons:
            with pytest.raises(colorpipe.ProfileError, match=reasons[path.name]):
                pipeline("srgb", path)
            continue
        # Without tone mapping, which lifts mid-tones from a black as weak as newsprint's.
        codes = np.array([[1, 1, 1], [0.5, 0.5, 0.5], [0.7, 0.7, 0.7]])
        assert (
            srgb_de00(pipeline(path, "srgb", gamut="clip")(pipeline("srgb", path, tone="none")(codes)), codes).max() < 3
        ), path.name


def test_untagged_cmyk_is_read_as_coated_paper_with_a_warning(here):
    Image.new("CMYK", (8, 8)).save("in.tif")
    assert "--assume" in run("render", "in.tif", "--to", "srgb", "-o", "out.png").stderr
    assert Image.open("out.png").getpixel((0, 0)) == (255, 255, 255)
    lines = shared("measurements/fogra-cgats/FOGRA39L.ti3").read_text().split("BEGIN_DATA\n")[1].splitlines()
    table = np.array([line.split() for line in lines if line[:1].isdigit()], float)
    relative = table[:, 5:8] / table[0, 5:8] * colour.xy_to_XYZ([0.3457, 0.3585])
    assert de00(CoatedPress().to_xyz(table[:, 1:5].T / 100).T, relative, [0.3457, 0.3585]).mean() < 2.5
