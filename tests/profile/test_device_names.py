"""A device's name as a profile, and a profile as a device."""

import json
from pathlib import Path

import imagecodecs
import numpy as np
import pytest
from PIL import Image
from support import info, run

from colorpipe import load_profile
from colorpipe.devices.named import DEVICES


@pytest.mark.parametrize("name", DEVICES)
def test_it_has_the_conditions_of_a_file_so_tagged(small, name):
    run("render", small, "--to", name, "-o", "out.tif")
    recorded = info("out.tif")["profile"]
    assumed = json.loads(run("info", "--json", "--assume", name, "out.tif").stdout)[0]["profile"]
    for key in recorded.keys() - {"name", "description"}:
        assert recorded[key] == pytest.approx(assumed[key]), key


def test_adobe_rgb_is_as_little_cms_converts(small):
    run("render", small, "--to", "Adobe-RGB", "-o", "out.png")
    profiles = map(imagecodecs.cms_profile, ("srgb", "adobergb"))
    peer = imagecodecs.cms_transform(np.array(Image.open(small)), *profiles, colorspace="rgb")
    assert np.abs(np.array(Image.open("out.png"), int) - peer).max() <= 1


def test_it_can_be_extended_and_changed(here):
    Path("mine.yaml").write_text("extends: prophoto\nluminance: 120\n")
    assert load_profile("mine.yaml") == load_profile("prophoto", {"luminance": 120})
    assert load_profile("mine.yaml").white == load_profile("srgb").white


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_assume_takes_a_profiles_device_and_not_its_room(small, encoding):
    Path("scanner.yaml").write_text("extends: slide\ndevice: adobe-rgb\n", encoding)
    for assumed, output in ("scanner.yaml", "by-profile.png"), ("adobe-rgb", "by-name.png"):
        run("render", small, "--assume", assumed, "--to", "srgb", "-o", output)
    assert Path("by-profile.png").read_bytes() == Path("by-name.png").read_bytes()


def test_a_wrong_profile_is_named(small):
    Path("scanner.yaml").write_text("devise: adobe-rgb\n")
    result = run("render", small, "--assume", "scanner.yaml", "--to", "srgb", "-o", "out.png", status=2)
    assert "--assume: scanner.yaml: unknown key 'devise'" in result.stderr
