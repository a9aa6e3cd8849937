"""render --explain"""

import re

import numpy as np
import pytest
from PIL import Image
from reference import srgb_to_xyz
from support import HDR_PHOTO, PHOTO, read_pixels, run


def explained(*arguments):
    result = run("render", *arguments, "--explain", "-o", "out.png")
    assert not result.stdout
    return dict(re.findall(r"^  (\S+) +(.*)", result.stderr, re.MULTILINE))


def test_it_says_why_a_slide_is_darker_and_changes_nothing(here):
    Image.fromarray(np.full((2, 2), 30235, np.uint16)).save("grey.png")  # 18%
    lines = explained("grey.png", "--from", "print", "--to", "slide")
    assert list(lines) == ["read", "from", "to", "model", "tone", "gamut", "H-K", "result"]
    assert "no usable colour tag" in lines["read"] and "average surround" in lines["from"]
    assert re.search("dark surround.*darker", lines["model"]) and lines["H-K"] == "left out: --hk is off"
    said = float(re.search(r"darker, ([\d.]+)%", lines["result"])[1])
    assert said == pytest.approx(100 * srgb_to_xyz(read_pixels(here / "out.png")[0] / 65535)[0, 0, 1], abs=0.2)
    run("render", "grey.png", "--from", "print", "--to", "slide", "-o", "plain.png")
    assert (here / "plain.png").read_bytes() == (here / "out.png").read_bytes()


@pytest.mark.parametrize(
    ("arguments", "subject", "words"),
    [
        ([PHOTO, "--to", "srgb"], "model", "conditions are the same"),
        ([PHOTO, "--to", "srgb", "--assume", "adobe-rgb"], "read", "adobe-rgb: --assume"),
        ([PHOTO, "--to", "display-p3", "--hk", "hellwig2023"], "H-K", "nothing to make up"),
        ([PHOTO, "--to", "display-p3"], "gamut", "fits"),
        ([PHOTO, "--to", "srgb", "--set", "to.white=A"], "tone", "dimmed"),
        ([PHOTO, "--to", "srgb", "--set", "to.flare=2%"], "tone", "black is raised"),
        ([PHOTO, "--to", "hdr-pq"], "tone", "expanded"),
        ([HDR_PHOTO, "--to", "srgb"], "tone", "1,000 cd/m² (as the file says) are compressed"),
        ([HDR_PHOTO, "--to", "srgb", "--tone", "none"], "tone", "--tone is none"),
        ([HDR_PHOTO, "--to", "srgb"], "result", "white is darker"),
    ],
)
def test_each_step_or_why_it_was_left_out(here, arguments, subject, words):
    assert words in explained(*arguments)[subject]


def test_each_file_of_a_batch_is_explained(here):
    said = run("render", PHOTO, HDR_PHOTO, "--to", "tv", "--explain", "-q", "-o", "out/").stderr
    assert said.count("what was done to") == said.count("\n  result") == 2
