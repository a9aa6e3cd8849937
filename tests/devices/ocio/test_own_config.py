"""The configuration that $OCIO names."""

import os
import pickle
import shutil
import subprocess
import sys

import numpy as np
import PyOpenColorIO as ocio
import pytest
import tifffile
from ocio_configs import write_config, write_house_log
from support import run

from colorpipe import Pipeline, ProfileError, load_profile, read_image
from colorpipe.profile.record import light_of
from colorpipe.source.choice import SourceChoice


@pytest.fixture(autouse=True)
def config(here, monkeypatch):
    path = write_config(here / "show")
    monkeypatch.setenv("OCIO", str(path))
    tifffile.imwrite("in.tif", np.tile(np.uint16([0, 65535])[:, None], (16, 16, 3)), photometric="rgb")
    return path


def light(name, code=0.5):
    return Pipeline(f"ocio:{name}", "scene")([code] * 3)[1]


def test_its_spaces_come_first_and_the_built_in_ones_stay():
    assert light("HOUSE") == pytest.approx(0.18)
    assert light("Cubed") == pytest.approx(2)
    assert light("ACEScct") == pytest.approx(1)
    assert light("S-Log3 S-Gamut3", 420 / 1023) == pytest.approx(0.18)
    with pytest.raises(ProfileError, match="did you mean 'ocio:House Log'"):
        light("house lag")


def test_a_hidden_built_in_space_keeps_a_name_that_leads_to_it():
    device = load_profile("ocio:acescct_ap1").device
    assert load_profile(device.name).device == device


@pytest.mark.parametrize("white", [100, 203])
def test_an_hdr_display_has_100_candelas_at_one(white):
    profile = load_profile("ocio:Bright", {"luminance": white})
    assert light_of(profile).decode(np.ones((3, 1)))[1] * white == pytest.approx(500)


def test_an_archive_and_a_built_in_address(config, monkeypatch):
    ocio.Config.CreateFromFile(str(config)).archive("show.ocioz")
    shutil.rmtree(config.parent)
    monkeypatch.setenv("OCIO", "show.ocioz")
    assert light("house") == pytest.approx(0.18)
    monkeypatch.setenv("OCIO", "ocio://studio-config-v1.0.0_aces-v1.3_ocio-v2.1")
    assert load_profile("ocio:P3-DCI - Display").device == load_profile("dci-p3").device


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda path: path.unlink(), "is not a file"),
        (lambda path: path.write_bytes(b"\xff{ not: [yaml"), "cannot be read"),
        (lambda path: path.write_text(path.read_text().replace("aces_interchange", "other")), "role aces_interchange"),
        (lambda path: (path.parent / "luts/house.spi1d").unlink(), "house.spi1d"),
        (lambda path: (path.parent / "luts/house.spi1d").write_text("nothing"), "house.spi1d"),
    ],
)
def test_a_fault_is_named_and_harms_no_other_device(config, spoil, said):
    spoil(config)
    error = run("info", "in.tif", "--assume", "ocio:house", status=2).stderr
    assert said in error and "$OCIO" in error
    run("info", "in.tif", "--assume", "acescg")


def test_resizing_through_a_3d_lut():
    run("render", "in.tif", "--assume", "ocio:Cubed", "--to", "scene", "--resize", "8", "-o", "out.exr")
    assert read_image("out.exr")[0][2, 4] == pytest.approx(2, rel=0.01)


def test_its_luts_are_never_overwritten(config):
    lut = config.parent / "luts/mix.cube"
    assert "never overwritten" in run("lut", "--from", "ocio:Cubed", "--to", "tv", "-o", lut, status=2).stderr


@pytest.mark.parametrize("words", [["--assume", "ocio:house"], ["--set", "from.device=ocio:house"]])
def test_a_changed_lut_makes_outputs_stale_and_a_moved_one_does_not(config, here, monkeypatch, words):
    def update():
        run("render", "in.tif", *words, "--to", "srgb", "-o", "out.png", "--update")
        return os.stat("out.png").st_ino

    first = update()
    monkeypatch.setenv("OCIO", str(config.parent.rename(here / "moved") / config.name))
    assert update() == first
    write_house_log(here / "moved", grey=0.2)
    assert update() != first


def test_a_worker_needs_no_configuration(config, monkeypatch):
    parcel = pickle.dumps(SourceChoice.parse(settings={"device": "ocio:house"}))
    monkeypatch.delenv("OCIO")
    shutil.rmtree(config.parent)
    code = (
        "import pickle, sys, colorpipe; source = pickle.load(sys.stdin.buffer).without_file();"
        "print(colorpipe.Pipeline(source, 'scene')([0.5] * 3)[1])"
    )
    answer = subprocess.run([sys.executable, "-c", code], input=parcel, capture_output=True, check=True)
    assert float(answer.stdout) == pytest.approx(0.18)
