"""colorpipe.difference"""

import json

import numpy as np
import pytest
from reference import srgb_de00
from support import run

import colorpipe
from colorpipe.measure import METRICS

A, B = np.random.default_rng(3).integers(0, 256, (2, 20, 30, 3), np.uint8)


def test_it_agrees_with_colour_science_and_broadcasts():
    assert colorpipe.difference(A, B / 255, "srgb") == pytest.approx(srgb_de00(A, B), abs=1e-3)
    assert colorpipe.difference(A, B[0, 0], "srgb") == pytest.approx(srgb_de00(A, B[0, 0]), abs=1e-2)
    assert colorpipe.difference(A[0, 0], A[0, 0], "srgb").shape == ()


@pytest.mark.parametrize("profile", ["print", "cinema", "hdr-pq"])
@pytest.mark.parametrize("metric", [None, *METRICS])
def test_it_is_what_diff_sums_up(here, profile, metric):
    colorpipe.write_image("a.png", A, profile)
    colorpipe.write_image("b.png", B, profile)
    printed = json.loads(run("diff", "a.png", "b.png", "--json", *(["--metric", metric] if metric else [])).stdout)
    values = colorpipe.difference(A, B, profile, metric=metric)
    assert [values.mean(), values.max()] == pytest.approx([printed["mean"], printed["max"]], rel=1e-3)


def test_each_picture_of_a_stack_is_blurred_alone():
    stack = colorpipe.difference(np.stack([A, B]), B, "srgb", "s-cielab")
    assert stack[0] == pytest.approx(colorpipe.difference(A, B, "srgb", "s-cielab")) and stack[1].max() < 1e-3


def test_wrong_calls():
    for arguments, words in [((A, B[:5]), "shapes differ"), ((A[0], B[0]), "compares pictures")]:
        with pytest.raises(colorpipe.UsageError, match=words):
            colorpipe.difference(*arguments, "srgb", "s-cielab")
    with pytest.raises(colorpipe.UsageError, match="de2000"):
        colorpipe.difference(A, B, "srgb", "de00")
