"""--intent, --bpc and --proof, against Little CMS."""

import json
import shutil
from pathlib import Path

import colour
import numpy as np
import pytest
from PIL import Image
from print_measures import ABSOLUTE, LAB, RELATIVE, SRGB, little_cms
from reference import pipeline, srgb_de00, to_pq
from support import COATED, NEWSPAPER, PRESS, PRINTERS, UNCOATED, read_pixels, run, shared

from colorpipe import Options, Pipeline, UsageError
from colorpipe.devices.icc.write import icc_of
from colorpipe.devices.named import DEVICES

INTENTS = ["perceptual", "relative", "saturation", "absolute"]
RANDOM = np.random.default_rng(3).random((500, 4))
CODES, ENDS = RANDOM[:, :3], np.array([[1.0] * 3, [0.0] * 3])


def profile(name):
    return ("srgb", SRGB) if name == "srgb" else (shared(name), shared(name).read_bytes())


@pytest.mark.parametrize(
    "names",
    [*(("srgb", name) for name in PRINTERS), *((name, "srgb") for name in PRINTERS), (COATED, NEWSPAPER)],
    ids=lambda names: "-".join(Path(name).stem for name in names),
)
def test_the_intents_are_little_cms(names):
    (source, first), (destination, second) = map(profile, names)
    codes = RANDOM if first[16:20] == b"CMYK" else CODES
    for number, intent in enumerate(INTENTS):
        for bpc in (False, True):
            ours = Pipeline(source, destination, Options(intent=intent, bpc=bpc))(codes)
            peers = little_cms(codes, first, second, number, bpc).clip(0, 1)
            assert colour.delta_E(*(little_cms(each, second, LAB) for each in (ours, peers))).mean() < 0.05


@pytest.mark.parametrize("intent", INTENTS)
def test_an_intent_knows_no_viewing_conditions(intent):
    keys = {"device": "prophoto", "flare": 0.02, "surround": "dark", "white": "A"}
    ours = pipeline("srgb", "srgb", keys, {"black": 1, "luminance": 300}, intent=intent)(CODES)
    assert srgb_de00(ours, little_cms(CODES, icc_of(DEVICES["prophoto"]), SRGB).clip(0, 1)).max() < 0.3


def test_an_intent_takes_hdrs_diffuse_white_to_white():
    greys = to_pq(np.outer([203 * 0.18, 203, 900], colour.xy_to_XYZ([0.3127, 0.329])))
    assert pipeline("hdr-pq", "srgb", intent="relative")(greys)[:, 1] == pytest.approx([0.4614, 1, 1], abs=1e-3)


@pytest.mark.parametrize("name", [COATED, UNCOATED, NEWSPAPER])
@pytest.mark.parametrize("tone", ["fit", "none"])
def test_bpc_makes_a_prints_black_the_screens(name, tone):
    path, icc = profile(name)
    blacks = np.vstack([Pipeline("srgb", path)(ENDS[1:]), little_cms(ENDS[1:], SRGB, icc, RELATIVE, bpc=True)])
    assert 255 * Pipeline(path, "srgb", Options(tone=tone))(blacks).min() > 18
    compensated = Pipeline(path, "srgb", Options(tone=tone, bpc=True))
    assert 255 * compensated(blacks).max() <= 12 and compensated(np.zeros(4)).min() > 0.999
    assert (np.diff(compensated(np.outer(np.linspace(0, 1, 50), [0, 0, 0, 1]))[:, 1]) < 0).all()


@pytest.mark.parametrize("name", [UNCOATED, PRINTERS[4]])
def test_a_proof_is_two_conversions(name):
    path, icc = profile(name)
    inks = little_cms(CODES, SRGB, icc, RELATIVE, bpc=False)
    for paper, intent in (False, RELATIVE), (True, ABSOLUTE):
        ours = Pipeline("srgb", "srgb", Options(proof=path, intent="relative", paper=paper))(CODES)
        assert srgb_de00(ours, little_cms(inks, icc, SRGB, intent).clip(0, 1)).mean() < 0.05
    white, black = 255 * Pipeline("srgb", "srgb", Options(proof=path))(ENDS)
    assert white.min() > 254.5 and black.min() > 30
    assert 255 * Pipeline("srgb", "srgb", Options(proof=path, bpc=True))(ENDS[1]).max() <= 12
    on_paper = Pipeline("srgb", "srgb", Options(proof=path, paper=True))(CODES)
    assert srgb_de00(on_paper, little_cms(Pipeline("srgb", path)(CODES), icc, SRGB, ABSOLUTE).clip(0, 1)).max() < 0.3


def test_every_command_proofs(small):
    shutil.copy(shared(NEWSPAPER), "press.icc")
    Image.new("RGB", (40, 30), "white").save("white.png")
    paper = 255 * little_cms(np.zeros((1, 4)), Path("press.icc").read_bytes(), SRGB, ABSOLUTE)[0]
    options = "--from", "srgb", "--to", "srgb", "--proof", "press.icc", "--paper"
    said = run("render", "white.png", *options, "-o", "a.png", "--explain", "--report", "a.json").stderr
    assert read_pixels(Path("a.png"))[0][0, 0] == pytest.approx(paper, abs=1) and "press.icc" in said
    assert json.loads(Path("a.json").read_text())["files"][0]["options"]["proof"] == "press.icc"
    found = json.loads(run("color", "#ffffff", *options, "--json").stdout)
    assert found[0]["match"]["code_values"] == pytest.approx(paper, abs=1)
    run("lut", *options, "--size", "3", "-o", "a.cube")
    assert 255 * np.array(Path("a.cube").read_text().split()[-3:], float) == pytest.approx(paper, abs=1)
    for shown in options, ("--to", "press.icc", "--paper"):
        run("preview", "white.png", *shown, "-o", "sheet.png")
        assert (np.abs(np.asarray(Image.open("sheet.png"))[..., :3] - paper).max(axis=2) < 1.5).sum() > 1000


@pytest.mark.parametrize("intent", ["perceptual", "saturation"])
def test_a_colour_given_as_xyz_goes_where_its_inks_go(intent):
    options = "--from", shared(NEWSPAPER), "--to", "srgb", "--intent", intent, "--json"
    by_inks = json.loads(run("color", "20,120,90,150", *options).stdout)[0]
    by_xyz = json.loads(run("color", "--xyz", ",".join(str(by_inks[axis]) for axis in "XYZ"), *options).stdout)[0]
    assert by_xyz["match"]["code_values"] == pytest.approx(by_inks["match"]["code_values"], abs=3)
    assert by_inks["match"]["Y"] == pytest.approx(by_inks["match"]["shown"]["Y"], rel=0.01)


def test_mistakes_are_named():
    with pytest.raises(UsageError, match="--proof"):
        Pipeline("srgb", shared(PRESS), Options(paper=True))
    assert "--to" in run("color", "#fff", "--proof", shared(PRESS), status=2).stderr
    assert "empty" in run("color", "#fff", "--proof", "", "--to", "tv", status=2).stderr
    with pytest.raises(UsageError, match="relative"):
        Options(intent="relativ")
