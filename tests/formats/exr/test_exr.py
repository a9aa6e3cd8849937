"""EXR files, against the OpenEXR library and its tools."""

import io
import random

import numpy as np
import OpenEXR
import pytest
from exr_files import part, saved, tiled
from mutating import read_cut_and_changed
from support import judge, read_pixels, shared

from colorpipe.devices.named import DEVICES
from colorpipe.errors import FileError
from colorpipe.formats.exr import write as exr_write
from colorpipe.formats.picture import Alpha, Metadata, Output

PIXELS = np.random.default_rng(1).integers(1, 9, (40, 6, 4)).astype(np.float16) / 4
BT2020 = (0.708, 0.292, 0.170, 0.797, 0.131, 0.046, 0.3127, 0.3290)
EXIF = b"II*\0\x08\0\0\0\1\0\x0f\1\2\0\4\0\0\0Ink\0\0\0\0\0"


def two_parts():
    return saved([part("one", {"RGBA": PIXELS}), part("two", {"RGBA": PIXELS * 2}, **tiled())])


def sample(name):
    return next(shared("images/openexr-images").rglob(name))


def test_colour_where_alpha_is_0_is_read_as_it_is():
    glow = PIXELS * np.float16([1, 1, 1, 0])
    pixels, picture = read_pixels(saved({}, {"RGBA": glow}))
    assert pixels.dtype == np.float16 and np.array_equal(pixels, glow)
    assert (picture.alpha, picture.tags.device, picture.warnings) == (Alpha.PREMULTIPLIED, None, [])


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ({}, "linear-rec2020"),
        ({"colorInteropID": "something_else"}, "linear-rec2020"),
        ({"colorInteropID": "lin_ap1_scene"}, "acescg"),
        ({"colorInteropID": "lin_ap1_scene", "acesImageContainerFlag": 1}, "aces2065"),
    ],
)
def test_which_tag_wins(header, name):
    tags = read_pixels(saved({"chromaticities": BT2020, "whiteLuminance": 80.0, **header}, {"RGBA": PIXELS}))[1].tags
    assert (tags.device, tags.luminance) == (DEVICES[name], 80)


def test_parts_and_tiles():
    pixels, picture = read_pixels(two_parts())
    assert np.array_equal(pixels, PIXELS) and "2 parts" in picture.warnings[0]
    assert np.array_equal(read_pixels(two_parts(), page=2)[0], PIXELS * 2)
    with pytest.raises(FileError, match="page 3"):
        read_pixels(two_parts(), page=3)


def test_grey_with_an_extra_channel():
    pixels, picture = read_pixels(saved({}, {"Y": PIXELS[..., 0].astype("f4"), "Z": PIXELS[..., 1].copy()}))
    assert np.array_equal(pixels, PIXELS[..., :1]) and picture.depth == "float" and "'Z'" in picture.warnings[0]


def test_deep_is_refused():
    samples = np.empty((1, 1), object)
    samples[0, 0] = np.ones(2, np.float32)
    with pytest.raises(FileError, match="deep"):
        read_pixels(saved({"type": OpenEXR.deepscanline, "compression": OpenEXR.ZIPS_COMPRESSION}, {"Y": samples}))


@pytest.mark.parametrize(("name", "error"), [("XYZ.exr", 0.002), ("Rec709_YC.exr", 0.03), ("XYZ_YC.exr", 0.03)])
def test_one_picture_in_four_encodings(name, error):
    def xyz(name):
        pixels, picture = read_pixels(sample(name))
        return pixels @ (picture.tags.device or DEVICES["linear-srgb"]).matrix.T

    assert np.abs(xyz(name) - xyz("Rec709.exr")).mean() < error * xyz("Rec709.exr").mean()


def test_real_files():
    for path in shared("images/openexr-images").rglob("*.exr"):
        pixels, _ = read_pixels(path)
        channels = OpenEXR.File(str(path), separate_channels=True).channels()
        if "R" in channels:
            assert np.array_equal(pixels[..., 0], channels["R"].pixels, equal_nan=True), path


@pytest.mark.parametrize("compression", [None, "piz", "zips", "rle", "dwaa", "none"])
@pytest.mark.parametrize(("depth", "kind"), [("half", "f2"), ("float", "f4")])
def test_written_with_both_windows_kept(compression, depth, kind, monkeypatch):
    monkeypatch.setattr(exr_write, "BAND_PIXELS", 1)
    metadata = Metadata(EXIF, "<x>é</x>".encode(), (300, 150), windows=((-3, 7, 2, 46), (0, 0, 99, 49)))
    output = Output(6, 40, DEVICES["linear-rec2020"], depth, Alpha.PREMULTIPLIED, metadata, 80, compression=compression)
    exr_write.write(file := io.BytesIO(), output, [PIXELS.astype(kind)])
    theirs = OpenEXR.File(io.BytesIO(file.getvalue()))
    assert np.allclose(theirs.channels()["RGBA"].pixels, PIXELS, rtol=0.1 if compression == "dwaa" else 0)
    header = theirs.header()
    assert np.ravel([header["dataWindow"], header["displayWindow"]]).tolist() == [-3, 7, 2, 46, 0, 0, 99, 49]
    assert header["chromaticities"] == pytest.approx(BT2020) and header["whiteLuminance"] == 80
    assert read_pixels(file.getvalue())[1].metadata == metadata


def test_written_xyz(tmp_path):
    with (tmp_path / "a.exr").open("wb") as file:
        exr_write.write(file, Output(6, 40, DEVICES["xyz"], "half"), [PIXELS[..., :3].copy()])
    assert "red (1 0) green (0 1) blue (0 0) white (0.333333 0.333333)" in " ".join(
        judge("exrheader", file.name).split()
    )
    assert read_pixels(tmp_path / "a.exr")[1].tags.device == DEVICES["xyz"]


def test_damage(capfd):
    chance = random.Random(1)
    for data in (
        two_parts(),
        saved({"chromaticities": BT2020, "compression": OpenEXR.PIZ_COMPRESSION}, {"RGBA": PIXELS}),
    ):
        sizes = (*range(4, len(data), 97), len(data) - 1)
        read_cut_and_changed(data, chance, sizes=sizes, rounds=300, signature=4, extremes=(0, 255))
    assert capfd.readouterr() == ("", "")
