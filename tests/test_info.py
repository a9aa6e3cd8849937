"""colorpipe info, on folders and patterns."""

import json
from pathlib import Path

import pytest
from PIL import Image
from support import run


@pytest.fixture(autouse=True)
def folder(here):
    for name in ("in/b.png", "in/a.jpg", "in/.hidden.png", "in/sub/c.png", "in/.cache/d.png", "odd[1].png"):
        Path(name).parent.mkdir(exist_ok=True)
        Image.new("RGB", (2, 2)).save(name)
    Path("in/notes.txt").write_text("not an image")
    Path("empty").mkdir()


def records(*arguments, status=0):
    return json.loads(run("info", "--json", *arguments, status=status).stdout)


@pytest.mark.parametrize(
    ("arguments", "names"),
    [
        (["in"], ["in/a.jpg", "in/b.png"]),
        (["-r", "in/"], ["in/a.jpg", "in/b.png", "in/sub/c.png"]),
        (["in/**/*.png"], ["in/b.png", "in/sub/c.png"]),
        (["in/**"], ["in/a.jpg", "in/b.png", "in/sub/c.png"]),
        (["./in/.hidden.png", "odd[1].png"], ["in/.hidden.png", "odd[1].png"]),
    ],
)
def test_which_files_are_taken(arguments, names):
    assert [record["file"] for record in records(*arguments)] == names


def test_trouble_does_not_stop_the_rest():
    Path("in/a.jpg").write_bytes(b"broken")
    found = records("empty", "*.exr", "in", status=1)
    assert [record["file"] for record in found if "error" in record] == ["empty", "*.exr", "in/a.jpg"]
    result = run("info", "empty", "in", status=1)
    assert "in/b.png" in result.stdout and "empty: no images found" in result.stderr
