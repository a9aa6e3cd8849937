"""EXIF and orientation in every format that carries them, against Pillow and exiftool."""

import io

import numpy as np
import pytest
from PIL import Image, ImageOps
from support import judge, read_pixels, shared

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
