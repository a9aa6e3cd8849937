"""EXIF and orientation in every format that carries them, against Pillow and exiftool."""

import io
import struct

import numpy as np
import pytest
from jpeg_parts import exif, jpeg
from PIL import Image, ImageOps
from PIL.TiffImagePlugin import IFDRational
from support import exiftool_tags, judge, read_pixels, run, shared

from colorpipe.devices.named import DEVICES
from colorpipe.formats.metadata.exif import corrected_exif
from colorpipe.formats.picture import Metadata, Output
from colorpipe.formats.registry import FORMATS

NAMES = ["TIFF", "PNG", "JPEG"]
NOISE = np.random.default_rng(1).integers(0, 256, (8, 16, 3), np.uint8)


def saved(name, exif):
    file = io.BytesIO()
    Image.fromarray(NOISE).save(file, name, exif=exif.tobytes())
    return file.getvalue()


def camera_exif():
    exif = Image.Exif()
    exif.update({271: "Maker", 274: 6, 318: (0.313, 0.329), 34853: {1: "N", 2: (10.0, 30.0, 0.0)}})
    exif[34665] = {33434: 0.25, 40961: 0xFFFF, 42240: 2.2, 40965: {1: "R03"}}
    return exif


def rewrite(exif, name, path):
    entry = next(entry for entry in FORMATS if entry.name == name)
    metadata = Metadata(corrected_exif(exif, width=16, height=8, is_srgb=True), resolution=(300, 300))
    with path.open("wb") as file:
        entry.write(file, Output(16, 8, DEVICES["srgb"], "8", metadata=metadata), [NOISE])
    return path


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("name", NAMES)
def test_orientation(name, orientation):
    exif = Image.Exif()
    stored = Image.open(io.BytesIO(saved(name, exif))).copy()
    exif[274] = stored.getexif()[274] = orientation
    assert np.array_equal(read_pixels(saved(name, exif))[0], ImageOps.exif_transpose(stored))


def test_adobe_rgb_by_exif_alone():
    assert read_pixels(saved("JPEG", camera_exif()))[1].tags.device == DEVICES["adobe-rgb"]


@pytest.mark.parametrize("name", NAMES)
def test_corrected_exif_keeps_what_is_true_and_nothing_stale(name, tmp_path):
    first = rewrite(camera_exif().tobytes()[6:], name, tmp_path / "first")
    second = rewrite(read_pixels(first)[1].metadata.exif, name, tmp_path / "second")
    kept = ["Make", "Orientation", "ColorSpace", "ExifImageWidth", "ExposureTime", "GPSLatitude"]
    tags = [f"-EXIF:{tag}" for tag in (*kept, "InteropIndex", "Gamma", "WhitePoint")]
    assert judge("exiftool", "-n", "-s3", *tags, "-Warning", second).split() == [
        "Maker",
        "1",
        "1",
        "16",
        "0.25",
        "10.5",
    ]


@pytest.mark.parametrize("name", NAMES)
def test_maker_notes_survive(name, tmp_path):
    source = shared("images/metadata-extractor/Olympus_PEN_E-P3.jpg")
    copy = rewrite(read_pixels(source)[1].metadata.exif, name, tmp_path / "copy")
    before, after = (judge("exiftool", "-s3", "-LensType", "-CameraType2", path) for path in (source, copy))
    assert before.strip() and after == before


def test_a_maker_note_keeps_its_offset():
    exif, note = camera_exif(), b"a note with offsets from the header"
    exif[34665] = {37500: note}
    block = exif.tobytes()[6:]
    assert corrected_exif(block, width=1, height=1, is_srgb=False).index(note) == block.index(note)


def test_exif_without_a_directory_is_refused():
    with pytest.raises(ValueError, match="outside"):
        corrected_exif(camera_exif().tobytes()[6:15], width=1, height=1, is_srgb=True)


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(
    ("tag", "kind", "name"), [(271, 2, "Make"), (33434, 5, "ExposureTime"), (34853, 4, "GPS"), (34665, 4, "Exif dir")]
)
def test_a_bad_tag_costs_itself_alone(order, tag, kind, name, here):
    block = bytearray(
        exif({271: "Maker", 274: 6, 315: "Studio", 34665: {33434: IFDRational(1, 4)}, 34853: {1: "N"}}, order)
    )
    place = block.index(struct.pack(order + "2H", tag, kind)) + 8
    block[place : place + 4] = b"\x7f" * 4
    (here / "in.jpg").write_bytes(jpeg(exif=b"Exif\0\0" + block))
    (line,) = run("render", "in.jpg", "--to", "srgb", "-o", "out.jpg").stderr.splitlines()
    with Image.open("out.jpg") as image:
        assert name in line and image.size == (32, 48) and image.getexif()[315] == "Studio"


def test_exif_that_is_cut_keeps_its_orientation():
    picture = read_pixels(jpeg(exif=camera_exif().tobytes()[:60]))[1]
    assert picture.orientation == 6 and "damaged" in picture.warnings[0]


@pytest.mark.parametrize(("text", "encoding"), [("東京の夜景", "utf-16-be"), ("Written by Windows", "utf-16-le")])
def test_words_inside_plain_bytes_change_order_with_the_block(text, encoding, here):
    comment = b"UNICODE\0" + text.encode(encoding)
    tags = {274: 6, 34665: {37510: comment, 41730: b"\0\2\0\2\0\1\1\2", 37396: (40, 8, 6, 4)}, 34853: {28: comment}}
    (here / "in.jpg").write_bytes(jpeg(exif=b"Exif\0\0" + exif(tags, ">")))
    run("render", "in.jpg", "--to", "srgb", "-o", "out.tif")
    found = exiftool_tags("out.tif")
    assert found["ExifIFD:UserComment"] == found["GPS:GPSAreaInformation"] == text
    assert (found["ExifIFD:CFAPattern"], found["ExifIFD:SubjectArea"]) == ("2 2 0 1 1 2", "24 40 4 6")
    assert text.encode("utf-16-le") in (here / "out.tif").read_bytes()


def test_a_date_in_the_first_directory_moves_to_its_own():
    kept = Image.Exif()
    kept.load(corrected_exif(exif({36867: "2020:01:02 03:04:05"}), width=1, height=1, is_srgb=True))
    assert kept.get_ifd(34665)[36867] == "2020:01:02 03:04:05"
