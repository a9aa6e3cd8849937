"""PNG's text chunks, against the specification, Pillow and exiftool."""

import io

import imagecodecs
import numpy as np
import pytest
from PIL import Image
from png_files import END, header, png_of, raw_profile, rows, text
from support import exiftool_tags, judge, read_pixels
from tiff_files import resource

from colorpipe.devices.named import DEVICES
from colorpipe.formats.picture import Metadata, Output
from colorpipe.formats.png import PNG

FORMS = [(b"tEXt",), (b"zTXt",), (b"iTXt", False), (b"iTXt", True)]
PROFILE, XMP, IPTC = bytes(imagecodecs.cms_profile("adobergb")), b"<x:xmpmeta/>", b"\x1c\2\x50\0\4Anna"


def picture_with(*parts):
    return read_pixels(png_of(header(2), rows(b"abcdef"), *parts, END))[1]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", [b"icc", b"icm"])
def test_a_raw_icc_profile(kind, form):
    picture = picture_with(raw_profile(kind, PROFILE, *form))
    assert (picture.tags.device, picture.warnings, picture.metadata.text) == (DEVICES["adobe-rgb"], [], {})


def test_a_raw_profile_that_is_cut_short_is_named():
    name, body = raw_profile(b"icc", PROFILE)
    picture = picture_with((name, body[:-20]), raw_profile(b"xmp", XMP))
    assert "ICC profile" in picture.warnings[0] and "untagged" in picture.warnings[0] and picture.metadata.xmp == XMP


@pytest.mark.parametrize(("kind", "start"), [(b"exif", 0), (b"exif", 6), (b"APP1", 0)])
def test_raw_exif_turns_the_picture(kind, start):
    exif = Image.Exif()
    exif[274] = 6
    picture = picture_with(raw_profile(kind, exif.tobytes()[start:], b"zTXt"))
    assert (picture.width, picture.height, picture.metadata.exif) == (1, 2, exif.tobytes()[6:])


@pytest.mark.parametrize("form", FORMS)
def test_xmp_in_any_text_chunk(form):
    segment = b"http://ns.adobe.com/xap/1.0/\0" + XMP
    for part in (text(b"XML:com.adobe.xmp", XMP, *form), raw_profile(b"APP1", segment, *form)):
        assert picture_with(part).metadata == Metadata(xmp=XMP)


def test_iptc_bare_or_in_a_photoshop_block():
    alone = resource(1028, IPTC)
    for block in (IPTC, alone, b"Photoshop 3.0\0" + alone):
        assert picture_with(raw_profile(b"iptc", block)).metadata == Metadata(iptc=IPTC)
    block = alone + resource(2000, b"path")
    assert picture_with(raw_profile(b"8bim", block)).metadata == Metadata(photoshop=block)


def test_what_a_render_makes_stale_is_left_out():
    keywords = [b"date:modify", b"exif:PixelXDimension", b"icc:description", b"Thumb::Size", b"exif:Make", b"Author"]
    assert list(picture_with(*(text(keyword, b"1") for keyword in keywords)).metadata.text) == ["exif:Make", "Author"]


def test_encodings_and_repeated_keywords():
    parts = text(b"Author", b"Zo\xeb"), text(b"Title", "東京".encode(), b"iTXt"), text(b"Author", b"Al", b"zTXt")
    assert picture_with(*parts).metadata.text == {"Author": "Zoë\nAl", "Title": "東京"}


def test_chunks_that_are_not_carried_are_named():
    assert picture_with((b"mkBF", b""), (b"tIME", bytes(7))).metadata.left_behind == ["mkBF chunk"]


def test_others_read_what_is_written_and_we_read_theirs(tmp_path):
    file, metadata = io.BytesIO(), Metadata(iptc=IPTC, text={"Author": "Zoë", "Title": "東京"})
    PNG.write(file, Output(1, 1, DEVICES["srgb"], "8", metadata=metadata), [np.zeros((1, 1, 3), np.uint8)])
    assert metadata.text.items() <= Image.open(file).text.items()
    (path := tmp_path / "a.png").write_bytes(file.getvalue())
    assert exiftool_tags(path)["IPTC:By-line"] == "Anna"
    judge("exiftool", "-IPTC:City=Oslo", "-overwrite_original", path)
    assert b"Oslo" in read_pixels(path)[1].metadata.iptc
