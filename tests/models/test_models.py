"""One suite of laws over every model, and each model against its reference."""

import json

import colour
import numpy as np
import pytest
from observers import brightness_match_errors
from reference import greys, pipeline, srgb_to_xyz
from support import ROOT, run

from colorpipe import Options, UsageError, load_profile
from colorpipe.colorimetry.whites import WHITES
from colorpipe.models import MODELS, make_model
from colorpipe.models.conditions import CUT_SHEET, SURROUNDS, Conditions

XYZ = srgb_to_xyz(np.concatenate([np.random.default_rng(0).uniform(0.02, 1, (300, 3)), np.eye(3), 1 - np.eye(3)]))
ROOMS = {
    "dim": Conditions(WHITES["D65"], 80, 16, 20, SURROUNDS["dim"], 1.0),
    "average": Conditions(WHITES["A"], 1500, 318.31, 30, SURROUNDS["average"], None),
    "dark": Conditions(WHITES["D50"], 48, 4, 10, SURROUNDS["dark"], None),
}
ODD_ROOM = Conditions(WHITES["D93"], 1270, 254, 20, CUT_SHEET, 0.6, "slide")
every_model = pytest.mark.parametrize("name", MODELS)


def correlates(name, conditions, xyz):
    model = make_model(name, conditions)
    return model.correlates(model.forward(xyz.T))


def match(name, first, second, xyz):
    return make_model(name, second).inverse(make_model(name, first).forward(xyz.T)).T


@every_model
@pytest.mark.parametrize("conditions", [*ROOMS.values(), ODD_ROOM])
def test_round_trip(name, conditions):
    xyz = np.concatenate([XYZ, XYZ * 20, XYZ / 100, np.zeros((1, 3))])
    assert match(name, conditions, conditions, xyz) == pytest.approx(xyz, rel=1e-4, abs=1e-7)
    single = match(name, conditions, conditions, XYZ.astype("f4"))
    assert single.dtype == "f4" and single == pytest.approx(XYZ, abs=1e-4)


@every_model
def test_finite_on_any_input(name):
    rng = np.random.default_rng(0)
    xyz = (rng.normal(size=(3000, 3)) * 10.0 ** rng.integers(-30, 6, (3000, 3)) * (rng.random((3000, 3)) > 0.2)).astype(
        "f4"
    )
    assert all(np.isfinite(values).all() for values in correlates(name, ROOMS["dark"], xyz.astype(float)).values())
    convert = pipeline("scene", "lightbox", {"device": "xyz"}, model=name, gamut="none", tone="none")
    assert np.isfinite(convert(xyz)).all()


@every_model
def test_white_goes_to_white(name):
    there = Conditions(WHITES["A"], 500, 100, 30, SURROUNDS["dark"], 1.0)
    assert match(name, ROOMS["dim"], there, ROOMS["dim"].white_xyz[None])[0] == pytest.approx(there.white_xyz, abs=1e-4)
    assert correlates(name, there, there.white_xyz[None])["J"] == pytest.approx(100, abs=0.01)


@every_model
@pytest.mark.parametrize("conditions", [*ROOMS.values(), ODD_ROOM])
def test_lightness_increases(name, conditions):
    for colour_ in (conditions.white_xyz, *XYZ[-6:]):
        assert (np.diff(correlates(name, conditions, np.geomspace(1e-4, 50, 200)[:, None] * colour_)["J"]) > 0).all()


@pytest.mark.parametrize("surround", ROOMS)
@pytest.mark.parametrize(
    ("name", "theirs", "symbols"),
    [("ciecam16", "CIECAM16", "JChQMsH"), ("ciecam02", "CIECAM02", "JChQMsH"), ("hellwig", "Hellwig2022", "JChQMH")],
)
def test_the_ciecam_family_agrees_with_colour_science(name, theirs, symbols, surround):
    room, xyz = ROOMS[surround], np.concatenate([XYZ, XYZ * 3])
    factors = getattr(colour, f"VIEWING_CONDITIONS_{theirs.upper()}")[surround]
    arguments = room.white_xyz * 100, room.adapting_luminance, room.background, factors, room.adaptation == 1
    expected, ours = getattr(colour, f"XYZ_to_{theirs}")(xyz * 100, *arguments), correlates(name, room, xyz)
    for symbol in symbols:
        assert ours[symbol] == pytest.approx(getattr(expected, symbol), abs=0.01), symbol


@pytest.mark.parametrize("surround", ROOMS)
def test_rlab_and_cielab_agree_with_colour_science(surround):
    room = ROOMS[surround]
    sigma = colour.VIEWING_CONDITIONS_RLAB[surround]
    expected = colour.XYZ_to_RLAB(XYZ * 100, room.white_xyz * 100, room.luminance, sigma, room.adaptation or 0)
    for symbol, values in correlates("rlab", room, XYZ).items():
        assert values == pytest.approx(getattr(expected, symbol), abs=0.01), symbol
    expected = colour.Lab_to_LCHab(colour.XYZ_to_Lab(XYZ, room.white))
    assert np.stack(list(correlates("cielab", room, XYZ).values()), axis=1) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("xyz", "white", "adapting_luminance", "expected"),
    [
        ([57.06, 43.06, 31.96], [95.05, 100, 108.88], 31.83, [65.27, 31.88, 61.97, 19.35]),
        ([3.53, 6.56, 2.14], [109.85, 100, 35.58], 318.31, [21.04, 20.53, 72.98, 175.41]),
        ([19.01, 20, 21.78], [109.85, 100, 35.58], 31.83, [39.88, 22.96, 66.85, 250.83]),
    ],
)
def test_ciecam97s_gives_the_worked_examples(xyz, white, adapting_luminance, expected):
    room = Conditions(tuple(colour.XYZ_to_xy(white)), 5 * adapting_luminance, adapting_luminance, adaptation=None)
    ours = correlates("ciecam97s", room, np.array([xyz]) / 100)
    assert [ours[symbol][0] for symbol in "JQCh"] == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    ("name", "theirs"),
    [
        ("von-kries", "Von Kries"),
        ("bradford", "Bradford"),
        ("cat02", "CAT02"),
        ("cat16", "CAT16"),
        ("fairchild", "Von Kries"),
    ],
)
def test_full_adaptation_agrees_with_colour_science(name, theirs):
    first, second = ROOMS["dim"], Conditions(WHITES["A"], 200, 40)
    expected = colour.chromatic_adaptation(XYZ, first.white_xyz, second.white_xyz, transform=theirs)
    assert match(name, first, second, XYZ) * 100 == pytest.approx(expected * 100, abs=0.01)


def test_fairchilds_incomplete_adaptation_agrees_with_colour_science():
    """Their transform takes its degrees from the stimulus, where they cancel, so this applies them to the whites."""
    from colour.adaptation.fairchild1990 import degrees_of_adaptation

    cones, rooms = colour.adaptation.CAT_VON_KRIES, (ROOMS["average"], ROOMS["dark"])
    first, second = (degrees_of_adaptation(cones @ r.white_xyz, r.luminance) / (cones @ r.white_xyz) for r in rooms)
    expected = np.linalg.solve(cones, (first / second)[:, None] * cones @ XYZ.T).T
    assert match("fairchild", *rooms, XYZ) * 100 == pytest.approx(expected * 100, abs=0.01)


@pytest.mark.parametrize("background", [20, 35])
def test_nayatani_agrees_with_cie_1994(background):
    first, second = (
        Conditions(WHITES[w], level, 1, background, adaptation=None) for w, level in (("A", 300), ("D65", 60))
    )
    expected = colour.adaptation.chromatic_adaptation_CIE1994(
        XYZ * 100, first.white, second.white, background, 300 * np.pi, 60 * np.pi
    )
    assert match("nayatani", first, second, XYZ) * 100 == pytest.approx(expected, abs=0.01)


def test_a_model_without_brightness_names_those_with_it():
    with pytest.raises(UsageError, match="ciecam16, hellwig, ciecam02, ciecam97s"):
        Options(model="cielab", match="brightness")


@pytest.mark.parametrize(
    ("formula", "rms", "mean"),
    [
        ("hellwig2023", 6.03, -0.37),
        ("hellwig2022", 11.30, -8.49),
        ("J", 14.27, -11.92),
        ("cielab2023", 5.90, -0.72),
        ("L*", 14.59, -12.07),
    ],
)
def test_hellwigs_tables_3_3_and_3_4(formula, rms, mean):
    errors = brightness_match_errors(formula)
    assert len(errors) == 236
    assert [np.sqrt(np.mean(errors**2)), errors.mean()] == pytest.approx([rms, mean], abs=0.02)


def test_ambient_light_gives_the_geometric_mean_in_cone_space(here):
    cones = colour.adaptation.CAT_CAT16
    screen, lamp = (cones @ colour.xy_to_XYZ(WHITES[name]) for name in ("D65", "A"))
    adopted = colour.XYZ_to_xy(np.linalg.solve(cones, lamp**0.25 * screen**0.75))
    convert = pipeline("srgb", "srgb", None, {"ambient": {"white": "A", "share": 0.25}})
    assert np.abs(colour.XYZ_to_xy(srgb_to_xyz(convert(greys([0.5, 1])))) - adopted).max() < 1e-4
    settings = ["--set", "to.ambient.white=A", "--set", "to.ambient.share=25%"]
    run("render", ROOT / "examples/ramps.png", "--to", "srgb", *settings, "-o", "warm.png")
    recorded = json.loads(run("info", "--json", "warm.png").stdout)[0]["profile"]["ambient"]
    assert recorded == {"white": list(WHITES["A"]), "share": 0.25}
    assert load_profile("srgb", {"ambient": "none"}) == load_profile("srgb")
