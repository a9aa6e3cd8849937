"""What a command reads is never overwritten, and what it replaces is of the same kind and keeps its permissions."""

import os
import shutil
import stat

import pytest
from support import ROOT, run

import colorpipe

RELEASE = ROOT / "tests/promises/releases/5e2020a"


@pytest.fixture
def folder(here):
    for name, copy in [("patches.png", "in.png"), ("sdr.jpg", "photo.jpg"), ("display.csv", "display.csv")]:
        shutil.copy(RELEASE / name, copy)
    (here / "deep").mkdir()
    for name in ("press.icc", "odd.png", "odd.json", "odd.html"):
        shutil.copy(RELEASE / "fitted.icc", f"deep/{name}")
        (here / f"deep/{name}.yaml").write_text(f"device: {name}")
        (here / f"{name}.yaml").write_text(f"extends: deep/{name}.yaml")
    (here / "printer.icc").write_bytes((RELEASE / "fitted.icc").read_bytes().replace(b"mntr", b"prtr", 1))
    os.symlink("deep/press.icc", "link.icc")
    os.link("deep/press.icc", "hard.icc")
    return here


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*.*")}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        *(
            (f"lut --from srgb --to press.icc.yaml -o {name}", "is the input")
            for name in ("deep/press.icc", "link.icc", "hard.icc")
        ),
        ("lut --from odd.png.yaml --to srgb -o deep/odd.png", "is the input"),
        ("render in.png --to odd.png.yaml -o deep/odd.png", "is the input"),
        ("render in.png --to tv --set from.device=deep/odd.png -o deep/odd.png", "is the input"),
        ("render in.png --to odd.json.yaml -o a.png --report deep/odd.json.yaml", "is the input"),
        ("preview in.png --to tv --display odd.html.yaml -o deep/odd.html", "is the input"),
        ("diff in.png in.png --to odd.png.yaml --map deep/odd.png", "is the input"),
        ("profile fit display.csv -o display.csv", "is the input"),
        ("render in.png --to tv -o a.png --report photo.jpg", "is not a JSON report"),
        ("render in.png --to tv -o a.png --report display.csv", "is not a JSON report"),
        ("render in.png --to tv -o a.png --report deep/odd.json", "is not a JSON report"),
        ("profile fit display.csv -o new.yaml --icc photo.jpg", "is not an ICC profile"),
        ("profile fit display.csv -o new.yaml --icc press.icc.yaml", "is not an ICC profile"),
        ("profile fit display.csv -o photo.jpg --icc new.icc", "is not a YAML profile"),
        ("profile fit display.csv -o new.yaml --icc printer.icc", "is not an ICC profile of a display"),
        ("diff photo.jpg photo.jpg --map in.png", "is not a heat map"),
        ("lut --from srgb --to tv -o deep/press.icc", "is not a device link"),
    ],
)
def test_it_is_refused_and_nothing_is_written(folder, line, words):
    before = contents(folder)
    assert words in run(*line.split(), status=2).stderr
    assert contents(folder) == before


def test_the_library_protects_within_a_call_and_not_beyond(folder):
    with pytest.raises(colorpipe.UsageError, match="is the input"):
        colorpipe.render_file("in.png", "deep/odd.png", "odd.png.yaml")
    colorpipe.render_file("in.png", "a.png", "tv")
    colorpipe.render_file("a.png", "in.png", "slide")
    assert colorpipe.read_image("in.png")[1].medium == "slide"


@pytest.mark.parametrize(
    "line",
    [
        "render in.png --to tv -o new.png --report new.log",
        "lut --from srgb --to tv --size 5 -o new.icc",
        "profile fit display.csv -o new.profile --icc new.icm",
        "profile fit display.csv --kind camera -o new.yaml --icc new.icc",
        "diff in.png photo.jpg --map new.png",
    ],
)
def test_an_earlier_output_is_replaced_and_its_permissions_stay(folder, line):
    run(*line.split())
    older = {path: path.stat().st_ino for path in folder.glob("new.*")}
    for path in older:
        path.chmod(0o640)
    run(*line.split())
    assert older and all(path.stat().st_ino != inode for path, inode in older.items())
    assert {stat.S_IMODE(path.stat().st_mode) for path in older} == {0o640}
