"""JPEG XR."""

from uuid import UUID

import colour
import imagecodecs
import numpy as np
import pytest
import tifffile
from support import judge, read_pixels, run

from colorpipe.devices.icc.write import icc_of
from colorpipe.devices.named import DEVICES
from colorpipe.errors import FileError

DEEP = np.random.default_rng(1).integers(0, 65536, (17, 19, 4), np.uint16)
RGB = (DEEP[..., :3] >> 8).astype(np.uint8)


def jxr(pixels, **options):
    return bytes(imagecodecs.jpegxr_encode(np.ascontiguousarray(pixels), **options))


@pytest.mark.parametrize("codes", [RGB, RGB[..., 0], DEEP])
def test_ordinary_files(codes):
    pixels, picture = read_pixels(jxr(codes))
    assert np.array_equal(pixels, np.atleast_3d(codes)) and not picture.warnings


@pytest.mark.parametrize(("kind", "alpha"), [("f2", [1]), ("f4", []), ("f4", [0])])
def test_a_screenshot_keeps_its_light(here, kind, alpha):
    light = np.array([[8] * 3, [80] * 3, [1000] * 3, [20, 300, 40]])  # cd/m² in BT.2020; the last is beyond sRGB
    scrgb = colour.RGB_to_RGB(light / 80, "ITU-R BT.2020", "ITU-R BT.709")
    (here / "in.jxr").write_bytes(jxr(np.tile([[*each, *alpha] for each in scrgb], (16, 4, 1)).astype(kind)))
    run("render", "in.jxr", "--to", "hdr-pq", "--gamut", "none", "--tone", "none", "--depth", "16", "-o", "out.tif")
    pixels = tifffile.imread("out.tif")[0, :4] / 65535
    assert colour.models.eotf_ST2084(pixels[:, :3]) == pytest.approx(light, rel=0.01) and pixels[:, 3:].all()


def test_floats_padded_to_four():
    data = jxr(np.full((16, 16, 3), 1.25, np.float32))
    padded = data[:8] + UUID("6fddc324-4e03-4bfe-b185-3d77768dc91b").bytes_le + data[24:]
    assert read_pixels(padded)[0] == pytest.approx(colour.models.eotf_inverse_ST2084(100), abs=1e-4)


def test_profile_metadata_and_orientation(here):
    (here / "in.wdp").write_bytes(jxr(RGB, resolution=(300, 150)))
    (here / "adobe.icc").write_bytes(icc_of(DEVICES["adobe-rgb"]))
    judge("exiftool", "-ICC_Profile<=adobe.icc", "-EXIF:Artist=Ann", "-XMP:Rights=Ours", "in.wdp")
    data = (here / "in.wdp").read_bytes()
    entry = b"\x02\xbc\4\0\1\0\0\0"
    pixels, picture = read_pixels(data.replace(entry + b"\0", entry + b"\4"))
    assert np.array_equal(pixels, np.rot90(RGB, -1)) and picture.tags.device == DEVICES["adobe-rgb"]
    assert b"Ann" in picture.metadata.exif and b"Ours" in picture.metadata.xmp
    assert picture.metadata.resolution == (150, 300)


def test_damage():
    data = jxr(RGB)
    with pytest.raises(FileError, match="cut short"):
        read_pixels(data[:-40])
    with pytest.raises(FileError, match="above the limit"):
        read_pixels(data, max_pixels=100)
    with pytest.raises(FileError, match="damaged"):
        read_pixels(data.replace(b"WMPHOTO\0\x11", b"WMPHOTO\0\xff"))
