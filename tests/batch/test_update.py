"""--update renders what is out of date, and nothing else."""

import json
import os
import shutil
from pathlib import Path

import imagecodecs
import jsonschema
import numpy as np
import pytest
from PIL import Image
from support import ROOT, run

from colorpipe.batch import receipts

ALL = {"a", "b", "c"}


def draw(name, seed):
    Image.fromarray(np.random.default_rng(seed).integers(0, 256, (16, 16, 3), np.uint8)).save(f"in/{name}.tif")


@pytest.fixture(autouse=True)
def project(here):
    Path("work/in").mkdir(parents=True)
    os.chdir("work")
    for seed, name in enumerate(sorted(ALL)):
        draw(name, seed)
    Path("base.yaml").write_text("extends: tv\ndevice: screen.icc\n")
    Path("room.yaml").write_text("extends: base.yaml\n")
    for name in ("screen.icc", "camera.icc"):
        Path(name).write_bytes(imagecodecs.cms_profile("srgb"))
    assert update() == ALL


def update(*options, status=0):
    """Which files were rendered."""
    call = ["--to", "room.yaml", "--set", "from.device=camera.icc", "--update", "--report", "report.json"]
    run("render", "in", "-o", "out/", *call, *options, status=status)
    report = json.loads(Path("report.json").read_text())
    jsonschema.validate(report, json.loads((ROOT / "docs/report.schema.json").read_text()))
    rendered = {Path(file["input"]).stem for file in report["files"] if file["status"] == "rendered"}
    assert report["summary"]["skipped"] == len(report["files"]) - len(rendered)
    return rendered


def test_a_fresh_checkout_elsewhere_is_up_to_date():
    before = json.loads(Path("report.json").read_text())["files"]
    shutil.copytree(".", "../elsewhere", copy_function=shutil.copy)
    os.chdir("../elsewhere")
    Path("room.yaml").write_text("# the same\ndescription: Ours\nextends: base.yaml\nluminance: 100\n")
    assert not update("-j", "1", "--explain")
    after = json.loads(Path("report.json").read_text())["files"]
    assert [file["mapping_de2000"] for file in after] == [file["mapping_de2000"] for file in before]


def test_content_counts_and_times_do_not():
    status = os.stat("in/b.tif")
    draw("b", 9)
    os.utime("in/b.tif", ns=(status.st_atime_ns, status.st_mtime_ns))
    assert update() == {"b"}
    assert not update()


def test_a_missing_damaged_or_replaced_output_is_made_again():
    good = {name: Path(f"out/{name}.tif").read_bytes() for name in ALL}
    Path("out/a.tif").unlink()
    Path("out/b.tif").write_bytes(good["b"][:-9] + bytes([good["b"][-9] ^ 1]) + good["b"][-8:])
    run("render", "in/c.tif", "--to", "cinema", "-o", "out/c.tif")
    assert update() == ALL
    assert {name: Path(f"out/{name}.tif").read_bytes() for name in ALL} == good


@pytest.mark.parametrize("name", ["screen.icc", "camera.icc"])
def test_a_file_that_a_profile_names_counts(name):
    Path(name).write_bytes(imagecodecs.cms_profile("adobergb"))
    assert update() == ALL


def test_an_extended_profile_counts():
    Path("base.yaml").write_text("extends: tv\ndevice: screen.icc\nflare: 0.01\n")
    assert update() == ALL


@pytest.mark.parametrize(
    "options",
    ["--model rlab", "--depth 16", "--strip", "--resize 8", "--flatten red", "--assume prophoto", "--proof office"],
)
def test_an_option_counts(options):
    assert update(*options.split()) == ALL
    assert not update(*options.split())
    assert update() == ALL


def test_another_colorpipe_counts(monkeypatch):
    monkeypatch.setattr(receipts, "fingerprint", lambda: "99.0")
    assert update("-j", "1") == ALL


@pytest.mark.parametrize("content", ["", "[]", "{}", "null", '{"colorpipe": 1', "\0\xff"])
def test_a_damaged_receipt_vouches_for_nothing(content):
    for path in Path("out/.colorpipe").iterdir():
        path.write_text(content)
    assert update() == ALL


def test_a_run_cut_off_between_an_output_and_its_receipt():
    shutil.copytree("out/.colorpipe", "older")
    update("--model", "rlab", "--from", "print")
    shutil.copytree("older", "out/.colorpipe", dirs_exist_ok=True)
    assert update() == ALL


def test_shards_share_a_folder():
    draw("a", 7), draw("b", 8)
    assert (update("--shard", "2/2"), update("--shard", "1/2"), update()) == ({"b"}, {"a"}, set())


def test_a_skipped_file_still_fails_its_gate():
    shutil.rmtree("out")
    call = ["render", "in", "--assume", "prophoto", "--to", "srgb", "-o", "out/", "--update"]
    run(*call)
    for _ in range(2):  # measured, and then remembered
        assert "3 skipped, 3 over" in run(*call, "--max-out-of-gamut", "1", status=1).stderr


def test_a_dry_run_says_why():
    call = ["render", "in", "--to", "tv", "-o", "{stem}-tv.png", "--update"]
    run(*call)
    draw("b", 9)
    assert [line.partition("(")[2] for line in run(*call, "-n").stdout.splitlines()] == [
        "up to date)",
        "the input changed)",
        "up to date)",
    ]


@pytest.mark.parametrize("options", ["-o - --format png", "-o x.png --skip-existing", "--check"])
def test_what_cannot_be_updated_is_refused(options):
    assert "--update" in run("render", "in/a.tif", "--to", "tv", "--update", *options.split(), status=2).stderr


def test_finishing_and_metadata_options_count():
    options = ["--format", "jpg"]
    assert update(*options) == ALL
    for more in ("--subsampling=420", "--progressive", "--dpi=300", "--drop=location", "--drop=dates"):
        options.append(more)
        assert update(*options) == ALL
    assert not update(*options[:-2], "--drop", "dates,location")
