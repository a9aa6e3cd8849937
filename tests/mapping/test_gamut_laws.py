"""The gamut mapping's laws, over many pairs of devices. Little CMS and colour-science do the measuring."""

import numpy as np
import pytest
from gamuts import between_screens
from print_measures import LAB, SRGB, Printer, little_cms
from reference import pipeline, srgb_to_xyz
from screen_measures import PAIRS, Pair
from support import NEWSPAPER, PRESSES, PRINTERS, shared

from colorpipe import Pipeline


@pytest.mark.parametrize("name", PRINTERS)
def test_from_srgb_to_a_printer(name):
    convert = Pipeline("srgb", shared(name))
    found = Printer(shared(name)).against_peers(convert)
    assert found["grey"] <= 1.5 and found["chroma"] >= 0.85 and found["hue"] <= 1
    assert found["bend"] <= 1.5 and found["flat"] <= 0
    assert name != NEWSPAPER or found["ink"] <= 243
    white = convert(np.ones(3))
    assert np.abs(white - (len(white) == 3)).max() < 1e-4  # bare paper


@pytest.mark.parametrize(("source", "destination"), PAIRS)
def test_between_screens(source, destination):
    pair, convert = Pair(source, destination), between_screens(source, destination)
    assert pair.worst_jump(convert) <= 1
    assert pair.corner_chromas(convert).min() >= 0.85
    assert pair.yellow_lightness(convert) >= 94
    # ProPhoto lacks only a sliver of reds at the edge of what light can give, which are left to the clip.
    if destination != "prophoto" and (shifts := pair.hue_shifts(convert)):
        assert shifts[0] <= 0.6 * shifts[1]


@pytest.mark.parametrize("name", PRESSES)
def test_solid_inks_keep_their_chroma_on_a_screen(name):
    solids = np.array([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [1, 1, 0, 0], [0, 1, 1, 0], [1, 0, 1, 0]], float)
    ours, peers = Pipeline(shared(name), "srgb")(solids), little_cms(solids, shared(name).read_bytes(), SRGB)
    ours, peers = (np.hypot(*little_cms(codes.clip(0, 1), SRGB, LAB).T[1:]) for codes in (ours, peers))
    assert (ours / peers).min() >= 0.85


@pytest.mark.parametrize("tint", [[1, 0, 0], [1, 0.3, 0.05], [1, 0, 1], [0.1, 0.2, 1], [0, 0, 1], [0, 1, 0]])
def test_a_stop_more_light_is_lighter_however_vivid(tint):
    exposures = 2.0 ** np.arange(-2, 7)[:, None] * tint
    assert (np.diff(srgb_to_xyz(pipeline("scene", "srgb")(exposures))[:, 1]) > 0).all()
