"""--check, and which pixels the gamut gate counts. ProPhoto's green lies outside sRGB, and its greys inside."""

import json
from pathlib import Path

import jsonschema
import numpy as np
import OpenEXR
import pytest
from PIL import Image
from support import ROOT, run

WIDE = ["--assume", "prophoto", "--to", "srgb"]
GREEN, GREY = (0, 255, 0), (128, 128, 128)


def check(path, *options, status=0):
    run("render", path, *WIDE, "--check", "--report", "report.json", *options, status=status)
    report = json.loads(Path("report.json").read_text())
    jsonschema.validate(report, json.loads((ROOT / "docs/report.schema.json").read_text()))
    return report["files"][0]


def save(*pixels, name="a.png"):
    Image.fromarray(np.array([pixels], np.uint8)).save(name)


@pytest.mark.parametrize("options", [[], ["-o", "out/"]])
def test_it_gates_and_writes_no_image(here, options):
    save(GREEN, GREY, GREY, GREY)
    save(GREY, GREY, name="b.png")
    result = run("render", ".", *WIDE, "--check", "--max-out-of-gamut", "24", *options, status=1)
    assert "a.png: 25% out of gamut" in result.stdout
    assert "2 checked, 1 over the gamut limit" in result.stderr
    assert sorted(path.name for path in here.iterdir()) == ["a.png", "b.png"]


def test_a_damaged_file_fails_it(here):
    Image.effect_noise((300, 300), 50).save("a.png")
    Path("a.png").write_bytes(Path("a.png").read_bytes()[:-3000])
    assert check("a.png", status=1)["status"] == "failed"


def test_the_report_is_no_input(here):
    save(GREY)
    assert "never overwritten" in run("render", "a.png", *WIDE, "--check", "--report", "a.png", status=2).stderr


def test_without_it_an_output_is_needed(small):
    assert "--check" in run("render", small, "--to", "tv", status=2).stderr


@pytest.mark.parametrize(
    ("pixels", "options", "percent"),
    [
        ([(*GREEN, 0), (*GREY, 255)], [], 0),
        ([(*GREEN, 0), (*GREEN, 0)], [], 0),
        ([(*GREEN, 1), (*GREY, 255), (*GREY, 0), (*GREY, 0)], [], 50),
        ([(*GREEN, 0), (*GREY, 255)], ["--flatten", "white"], 0),
        ([(*GREEN, 0), (*GREY, 255)], ["--flatten", "none"], 50),
    ],
)
def test_only_visible_pixels_count(here, pixels, options, percent):
    save(*pixels)
    assert check("a.png", *options)["out_of_gamut_percent"] == percent


def test_a_speck_on_a_large_canvas_is_not_missed(here):
    pixels = np.zeros((2000, 2000, 4), np.uint8)
    pixels[1001, 1001] = (*GREEN, 255)
    Image.fromarray(pixels).save("a.png")
    assert check("a.png")["out_of_gamut_percent"] == 100
    pixels[...], pixels[::4] = (*GREY, 255), (*GREEN, 255)
    Image.fromarray(pixels).save("a.png")
    assert check("a.png")["out_of_gamut_percent"] == pytest.approx(25, abs=0.3)


def test_light_that_hides_nothing_is_visible(here):
    pixels = np.array([[(0, 0.5, 0, 0), (0, 0, 0, 0), (0.2, 0.2, 0.2, 1)]], np.float32)
    OpenEXR.File({"type": OpenEXR.scanlineimage}, {"RGBA": pixels}).write("a.exr")
    assert check("a.exr", "--assume", "acescg")["out_of_gamut_percent"] == 50


def test_options_of_a_format_are_checked_against_the_inputs(here):
    save(GREY, name="a.jpg")
    assert check("a.jpg", "--quality", "85", "--progressive")["status"] == "skipped"
    assert "JPEG" in run("render", "a.jpg", *WIDE, "--check", "--depth", "16", status=2).stderr
