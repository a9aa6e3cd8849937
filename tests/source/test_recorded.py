"""Viewing conditions, recorded in an output and read again."""

import imagecodecs
import pytest
from PIL import Image
from reference import srgb_de00
from support import ROOT, WRITTEN, as_srgb, info, run

import colorpipe


@pytest.mark.parametrize("extension", WRITTEN)
@pytest.mark.parametrize("profile", ["slide-tungsten", "cinema", ROOT / "examples/my-booth.yaml"])
def test_a_later_command_needs_no_from(small, profile, extension):
    best = ["--quality", 100] if extension in ("jpg", "webp", "avif", "jxl") else []
    run("render", small, "--to", profile, "-o", f"out.{extension}", "--strip", *best)
    found, meant = info(f"out.{extension}"), colorpipe.load_profile(profile).as_dict()
    assert found["conditions_from"] == "recorded" and not found["warnings"]
    keys = set(meant) - {"name", "description", "device"}
    assert {key: found["profile"][key] for key in keys} == {key: meant[key] for key in keys}
    run("render", small, "--to", profile, "--depth", "16", "-o", "exact.tif")
    assert srgb_de00(as_srgb(f"out.{extension}"), as_srgb("exact.tif")).mean() < 0.8


def test_conditions_recorded_in_version_1_still_open(here):
    packet = b"""<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
    <rdf:Description xmlns:c="urn:colorpipe:xmp/" c:Version="1" c:Profile="mine.yaml" c:Range="sdr" c:Medium="slide"
    c:White="[0.3457, 0.3585]" c:Luminance="120.0" c:Surround="dark" c:Adaptation="auto" c:Peak="120.0" c:Black="0.5"
    c:Flare="0.01" c:Background="25.0" c:AdaptingLuminance="30.0" c:DeviceWhite="[0.3457, 0.3585]" c:ContentPeak="120"/>
    </rdf:RDF></x:xmpmeta>"""
    icc = imagecodecs.cms_profile("srgb")
    Image.new("RGB", (8, 8)).save("v1.jpg", xmp=packet, icc_profile=icc)
    keys = ("medium", "luminance", "surround", "adaptation", "black", "flare", "background", "adapting_luminance")
    assert [info("v1.jpg")["profile"][key] for key in keys] == ["slide", 120, "dark", "auto", 0.5, 0.01, 25, 30]
    for old, new, words in [(b'Version="1"', b'Version="9"', "newer"), (b'"120.0"', b'"0"', "luminance")]:
        Image.new("RGB", (8, 8)).save("odd.jpg", xmp=packet.replace(old, new), icc_profile=icc)
        assert info("odd.jpg")["conditions_from"] == "assumed" and words in info("odd.jpg")["warnings"][0]


@pytest.mark.parametrize("extension", ["tif", "exr"])
def test_an_xyz_file_holds_the_stimulus_and_comes_back(here, extension):
    Image.new("RGB", (2, 2), "white").save("white.png")
    run("render", "white.png", "--to", "print", "--set", "to.device=xyz", "-o", f"xyz.{extension}")
    assert colorpipe.read_image(f"xyz.{extension}")[0][0, 0] == pytest.approx([0.9643, 1, 0.8251], abs=1e-3)
    for options in ([], ["--from", "print"]):
        assert as_srgb(f"xyz.{extension}", *options).min() > 65400
    run("diff", "white.png", f"xyz.{extension}", "--max", 0.2)


def test_cielab_stays_relative_to_the_light_on_it(here):
    Image.new("LAB", (2, 2), (255, 128, 128)).save("white.tif")
    assert as_srgb("white.tif", "--from", "print", "--set", "from.white=A").min() > 65400
