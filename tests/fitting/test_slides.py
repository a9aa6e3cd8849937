"""Profiles from charts on film."""

import json
from pathlib import Path

import numpy as np
import pytest
import tifffile
from support import ROOT, run

from colorpipe import load_profile

pytestmark = pytest.mark.usefixtures("here")
EXAMPLE = ROOT / "examples/slide"
CHART = (EXAMPLE / "chart.txt").read_text()
# From draw.py: the film's base, weighted by the luminances of sRGB's primaries under D50.
CLEAR_FILM = np.dot([0.77, 0.76, 0.72], [0.2225, 0.7169, 0.0606])


def fit(text, *options, status=0):
    Path("chart.txt").write_text(text)
    return run("profile", "fit", "chart.txt", "-o", "scanner.yaml", *options, status=status)


@pytest.mark.parametrize(
    ("header", "options", "medium"),
    [
        ("IT8.7/1", [], "slide"),
        ("IT8.7/1\n# as for IT8.7/2", [], "slide"),
        ('CTI3\nDEVICE_CLASS "INPUT"\nTARGET "Transmissive"', [], "slide"),
        ("CTI3", ["--medium", "slide"], "slide"),
        ("CTI3", [], "print"),
        ("IT8.7/2", [], "print"),
        ("CTI3\n# for IT8.7/1 and IT8.7/2", [], "print"),
        ("IT8.7/1", ["--medium", "print"], "print"),
    ],
)
def test_the_medium(header, options, medium):
    report = json.loads(fit(CHART.replace("IT8.7/1", header), "--json", *options).stdout)
    profile = load_profile("scanner.yaml")
    assert (report["medium"], profile.medium, profile.surround) == (medium, medium, load_profile(medium).surround)


@pytest.mark.parametrize("device", [[], ["--assume", "scanner.icc"]])
def test_clear_film_becomes_the_screens_white(device):
    assert "the file says IT8.7/1" in fit(CHART, "--kind", "scanner", "--icc", "scanner.icc").stdout
    assert load_profile("scanner.yaml").luminance == pytest.approx(150 * CLEAR_FILM, rel=0.005)
    greys = np.array([line.split()[1:4] for line in CHART.splitlines() if line.startswith("GS")], float)
    tifffile.imwrite("scan.tif", (greys[None] * 655.35).round().astype("u2"), photometric="rgb")
    run("render", "scan.tif", "--from", "scanner.yaml", *device, "--to", "srgb", "-o", "screen.tif")
    shown = tifffile.imread("screen.tif")[0] / 257
    assert shown[0] == pytest.approx(255, abs=0.5) and np.ptp(shown, axis=1).max() < 1


def test_a_chart_without_clear_film():
    text = "".join(line for line in CHART.splitlines(True) if not line.startswith(("GS0", "GS1 ")))
    assert "no patch is clear film" in fit(text).stderr
    assert load_profile("scanner.yaml").luminance == 150


def test_a_display_has_no_chart():
    assert "--medium" in fit(CHART, "--kind", "display", "--medium", "slide", status=2).stderr
