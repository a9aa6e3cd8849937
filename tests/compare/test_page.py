"""colorpipe diff --html"""

import base64
import io
import re
from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image
from support import PHOTO, run

from colorpipe.compare import page

pytestmark = pytest.mark.usefixtures("here")


def flat(name, colour, size=(8, 6)):
    Path(name).parent.mkdir(exist_ok=True)
    Image.new("RGBA" if len(colour) == 4 else "RGB", size, colour).save(name)


def written(*arguments, status=0):
    run("diff", *arguments, "--html", "page.html", status=status)
    return Path("page.html").read_text(encoding="utf-8")


def pictures(html):
    found = re.findall(r'src="data:image/\w+;base64,([^"]*)"', html)
    return [np.asarray(Image.open(io.BytesIO(base64.b64decode(data))).convert("RGBA")).astype(int) for data in found]


def titles(html):
    return re.findall(r"<bdi>(.*?)</bdi>", html)


def test_two_files():
    flat("a.png", (200, 30, 30))
    flat("b.png", (30, 30, 200, 51))
    html = written("a.png", "b.png", "--max", 1, "--map", "map.png", status=1)
    a, b, _, _ = pictures(html)
    assert (a[0, 0].tolist(), b[0, 0].tolist()) == ([200, 30, 30, 255], [30, 30, 200, 51])
    assert "<h1>Failed" in html and "is above --max 1" in html and "Alpha difference" in html
    assert not re.search(r'(src|href)="(?!data:|#)|<script|url\(', html)
    assert written("a.png", "b.png", "--max", 1, status=1) == html
    assert "<h1>Passed" in written("a.png", "b.png", "--max", 100)


def test_folders_worst_first_with_names_as_text():
    for name, grey in {"1.png": 100, "2.png": 101, "3.png": 120, "<img src=x>&$.png": 200}.items():
        flat(f"a/{name}", (100,) * 3)
        flat(f"b/{name}", (grey,) * 3)
    for name in ("a/gone.png", "a/bad.png", "a/size.png"):
        flat(name, (0, 0, 0))
    flat("b/size.png", (0, 0, 0), (4, 4))
    Path("b/bad.png").write_bytes(b"broken")
    html = written("a", "b", "--max-mean", 2, status=2)
    assert titles(html) == ["bad.png", "gone.png", "size.png", "&lt;img src=x&gt;&amp;$.png", "3.png", "2.png"]
    assert "Failed: 5 of 7" in html and "<td>1.png<td>passed" in html and "<img src=x" not in html
    assert len(pictures(html)) == 1 + 1 + 2 + 3 * 3


@pytest.mark.parametrize("second", ["missing.png", "small.png", "."])
def test_trouble_replaces_the_page_of_a_job_that_passed(second):
    flat("a.png", (9, 9, 9))
    flat("small.png", (9, 9, 9), (2, 2))
    assert "<h1>Passed" in written("a.png", "a.png", "--max", 1)
    assert "<h1>Failed" in written("a.png", second, "--max", 1, status=2)


def test_its_size_is_bounded(monkeypatch):
    for number in range(30):
        flat(f"a/{number}.png", (0, 0, 0))
        flat(f"b/{number}.png", (8 * number,) * 3)
        flat(f"a/only-{number}.png", (0, 0, 0))
    assert titles(written("a", "b", status=2))[6:] == [f"{number}.png" for number in range(29, 5, -1)]
    monkeypatch.setattr(page, "MOST_PICTURE_BYTES", 5000)
    monkeypatch.setattr(page, "MOST_ROWS", 10)
    html = written("a", "b", status=2)
    assert len(html) < 11_000 and "And 50 more" in html


def test_a_reduced_map_keeps_one_bad_pixel():
    pixels = np.zeros((3, 5000), np.uint8)
    Image.fromarray(pixels).save("a.png")
    pixels[2, 4999] = 255
    Image.fromarray(pixels).save("b.png")
    a, _, heat = pictures(written("a.png", "b.png"))
    assert max(a.shape[1], heat.shape[1]) <= 640
    assert np.flatnonzero(heat[0, :, 0]).tolist() == [heat.shape[1] - 1]


def test_hdr_highlights_stay_apart():
    for name, level in (("a.tif", 1.5), ("b.tif", 6)):
        tifffile.imwrite(name, np.full((4, 4, 3), level, "f4"), photometric="rgb")
    a, b, _ = pictures(written("a.tif", "b.tif", "--assume", "linear-srgb"))
    assert 128 < a[0, 0, 1] < b[0, 0, 1] - 10


def test_cmyk_and_grey():
    Image.new("CMYK", (4, 4), (255, 0, 0, 0)).save("cyan.tif")
    Image.new("L", (4, 4), 90).save("grey.png")
    cyan, grey, _ = pictures(written("cyan.tif", "grey.png"))
    assert cyan[0, 0, 0] < 60 < cyan[0, 0, 1] < cyan[0, 0, 2] and grey[0, 0].tolist() == [90, 90, 90, 255]


def test_an_appearance_match_is_shown_alike():
    flat("a.png", (150, 110, 90))
    places = ["--from", "print", "--to", "slide"]
    run("render", "a.png", *places, "--gamut", "clip", "--depth", 16, "-o", "b.tif")
    a, b, _ = pictures(written("a.png", "b.tif", *places))
    assert np.abs(a - b).max() <= 1


@pytest.mark.parametrize(
    ("name", "words"),
    [("index.html", "is not a page made by"), ("photo.html", "is the input"), ("new.png", "ends with .html")],
)
def test_other_files_are_left_alone(name, words):
    Path("index.html").write_text("<!doctype html><p>Mine")
    Path("photo.html").write_bytes(PHOTO.read_bytes())
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert words in run("diff", "photo.html", PHOTO, "--html", name, status=2).stderr
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_pictures_are_reduced_in_linear_light():
    """Half of white's light is code 188 by IEC 61966-2-1; mixed code values would give 128."""
    Image.fromarray(np.tile(np.uint8([0, 255]), (4, 640))).save("lines.png")
    a, _, _ = pictures(written("lines.png", "lines.png"))
    assert a.shape[1] == 640 and np.abs(a[..., :3] - 188).max() <= 1


@pytest.mark.parametrize("width", [4, 1280])
def test_premultiplied_colour_is_not_shown_darker(width):
    pixels = np.full((4, width, 4), (40, 20, 0, 51), np.uint8)
    tifffile.imwrite("a.tif", pixels, photometric="rgb", extrasamples=["assocalpha"])
    assert pictures(written("a.tif", "a.tif"))[0][0, 0].tolist() == [200, 100, 0, 51]
