"""What several test files need: outside data, independent programs, and the command itself."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import tifffile

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared" / "data"
PHOTO, HDR_PHOTO = ROOT / "examples/still-life.jpg", ROOT / "examples/still-life-hdr.png"
PRESS = "icc/argyll-cmyk-proof/cmyk.icm"
COATED, UNCOATED, NEWSPAPER = (f"icc/presses/{name}.icc" for name in ("coated-300", "uncoated-300", "newspaper-240"))
PRESSES = [COATED, UNCOATED, NEWSPAPER, PRESS]
PRINTERS = [*PRESSES, "measurements/derived-rgb-printer/rgb-printer.icc", "icc/lcms/test1.icc"]
WRITTEN = ["tif", "png", "jpg", "webp", "exr", "avif", "jxl"]
COMMAND = [sys.executable, "-m", "colorpipe"]


def shared(relative):
    """A path in the public test data; skips the test where that data is absent."""
    path = SHARED / relative
    if not path.exists():
        pytest.skip(f"needs the public test data in ../shared/data ({relative})")
    return path


def need(program):
    """The path of an independent program. Its absence skips the test, except in CI, which installs them all."""
    path = shutil.which(program)
    if path is None:
        (pytest.fail if os.environ.get("COLORPIPE_REQUIRE_JUDGES") else pytest.skip)(f"needs the program {program}")
    return path


def judge(program, *arguments, **keywords):
    """Run an independent program and return what it printed."""
    command = [need(program), *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=120, **keywords)
    assert result.returncode == 0, result.stderr
    return result.stdout + result.stderr


def run(*arguments, status=0):
    """Run colorpipe in this process; the result has `stdout` and `stderr`."""
    from click.testing import CliRunner
    from colorpipe_cli.main import main

    result = CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def read_pixels(source, hdr=False, **request):
    """A file's pixels as one array, and its Picture."""
    from colorpipe.formats import open_picture
    from colorpipe.formats.bands import join_bands
    from colorpipe.formats.picture import Request
    from colorpipe.source.choice import SourceChoice
    from colorpipe.source.resolve import resolve_source

    with open_picture(source, Request(**request)) as picture:
        if hdr:
            picture = resolve_source(picture, SourceChoice(), "image", hdr=True).picture
        return join_bands(picture.bands(), picture.height), picture


def info(path):
    return json.loads(run("info", "--json", path).stdout)[0]


def exiftool_tags(path):
    return json.loads(judge("exiftool", "-j", "-n", "-a", "-G1", path))[0]


def as_srgb(path, *options):
    run("render", path, "--to", "srgb", "--gamut", "clip", "--depth", "16", "-o", "srgb.tif", *options)
    return tifffile.imread("srgb.tif")[..., :3]
