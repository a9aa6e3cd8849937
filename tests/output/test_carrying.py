"""Captions and credits reach every format, under the names that the IPTC Photo Metadata Standard gives them."""

import pytest
from PIL import Image, PngImagePlugin
from support import WRITTEN, exiftool_tags, judge, run

IPTC = {
    "Caption-Abstract": ("XMP-dc:Description", "Bjørn & <boats>"),
    "By-line": ("XMP-dc:Creator", "Ada"),
    "Credit": ("XMP-photoshop:Credit", "Studio"),
    "CopyrightNotice": ("XMP-dc:Rights", "© Ada"),
    "DateCreated": ("XMP-photoshop:DateCreated", "2020:01:02"),
}


def tagged(*tags):
    Image.new("RGB", (8, 8)).save("in.jpg")
    judge("exiftool", *(f"-{tag}" for tag in tags), "in.jpg")
    return "in.jpg"


def rendered(source, extension):
    """The output's tags, and the warnings."""
    said = run("render", source, "--to", "srgb", "-o", (out := f"out.{extension}")).stderr
    if extension == "exr":  # where exiftool does not look for XMP
        run("render", out, "--to", "srgb", "-o", (out := "again.tif"))
    return exiftool_tags(out), said


@pytest.mark.parametrize("charset", [[], ["IPTC:CodedCharacterSet=UTF8"]], ids=["latin", "utf-8"])
@pytest.mark.parametrize("extension", WRITTEN)
def test_iptc_stays_or_becomes_xmp(here, extension, charset):
    found, said = rendered(tagged(*charset, *(f"IPTC:{name}={text}" for name, (_, text) in IPTC.items())), extension)
    for name, (equivalent, text) in IPTC.items():
        assert found[f"IPTC:{name}" if extension in ("jpg", "tif", "png") else equivalent] == text
    assert "IPTC" not in said


def test_xmp_wins_over_iptc(here):
    assert rendered(tagged("IPTC:Credit=Old", "XMP:Credit=New"), "webp")[0]["XMP-photoshop:Credit"] == "New"


@pytest.mark.parametrize("extension", WRITTEN)
def test_extended_xmp_stays(here, extension):
    text = "boats " * 15_000 + "end"
    source = tagged(f"XMP-dc:Description={text}", "XMP-dc:Rights=Ours")
    assert "XMP-xmpNote:HasExtendedXMP" in exiftool_tags(source)
    found, _ = rendered(source, extension)
    assert (found["XMP-dc:Description"], found["XMP-dc:Rights"]) == (text, "Ours")


@pytest.mark.parametrize("extension", WRITTEN)
def test_png_text_stays_or_becomes_xmp(here, extension):
    texts = PngImagePlugin.PngInfo()
    for keyword, text in {"Title": "静物", "Author": "Ada", "Recipe": "Soup"}.items():
        texts.add_text(keyword, text)
    Image.new("RGB", (8, 8)).save("in.png", pnginfo=texts)
    found, said = rendered("in.png", extension)
    if extension == "png":
        assert (found["PNG:Title"], found["PNG:Author"], found["PNG:Recipe"]) == ("静物", "Ada", "Soup")
    else:
        assert (found["XMP-dc:Title"], found["XMP-dc:Creator"]) == ("静物", "Ada")
        assert "text (Recipe) is not carried over" in said
