"""colorpipe.appearance"""

import json

import colour
import numpy as np
import pytest
from reference import srgb_to_xyz
from support import run

import colorpipe
from colorpipe.models import MODELS
from colorpipe.swatches import FORWARD_ONLY_MODELS

CODES = np.random.default_rng(2).integers(5, 256, (2, 3, 4, 3), np.uint8)


def test_it_agrees_with_colour_science():
    white = 100 * colour.xy_to_XYZ([0.3127, 0.3290])
    expected = colour.XYZ_to_CIECAM16(100 * srgb_to_xyz(CODES / 255), white, 32, 20, discount_illuminant=True)
    seen = colorpipe.appearance(CODES, "office")
    for symbol in "JChQMs":
        assert getattr(seen, symbol) == pytest.approx(getattr(expected, symbol), abs=0.01)
    assert seen.J_HK is None


@pytest.mark.parametrize("model", [*MODELS, *FORWARD_ONLY_MODELS])
def test_it_is_what_color_prints(model):
    printed = json.loads(run("color", "200,100,50", "--from", "print", "--model", model, "--json").stdout)[0]
    seen = colorpipe.appearance(np.array([200, 100, 50], np.uint8), colorpipe.load_profile("print"), model=model)
    given = {symbol: float(values) for symbol, values in vars(seen).items() if values is not None}
    assert given == pytest.approx({key: printed[key] for key in printed.keys() - {"name", *"XYZ"}})


@pytest.mark.parametrize("shape", [(3,), (0, 3), (200, 200, 3)])
def test_any_shape(shape):
    lightness = colorpipe.appearance(np.ones(shape, np.float32), "srgb").J
    assert lightness.shape == shape[:-1] and np.allclose(lightness, 100, atol=0.01)


@pytest.mark.parametrize(
    ("pixels", "profile", "model", "words"),
    [
        ([1, 1, 1], "srgb", "cam16", "did you mean 'ciecam16'"),
        (np.ones((2, 4)), "srgb", "rlab", r"pixels\[..., :3\]"),
        ("#ff8000", "srgb", "rlab", "must be numbers"),
        ([[1, 1, 1], [1]], "srgb", "rlab", "not an array"),
        ([1, 1, 1], {"white": "A"}, "rlab", "not a profile"),
    ],
)
def test_wrong_calls(pixels, profile, model, words):
    with pytest.raises(colorpipe.UsageError, match=words):
        colorpipe.appearance(pixels, profile, model)
