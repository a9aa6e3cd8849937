"""--resize. Expected values are means of light, by the standards' curves or Little CMS, and libvips' pictures."""

import tracemalloc
from pathlib import Path

import imagecodecs
import numpy as np
import OpenEXR
import pytest
import tifffile
from PIL import Image
from support import COATED, PHOTO, judge, read_pixels, run, shared

from colorpipe.stages import resample

HALF_LIGHT = 255 * (1.055 * 0.5 ** (1 / 2.4) - 0.055)  # IEC 61966-2-1


def checkerboard(side=240):
    return (np.indices((side, side)).sum(axis=0) % 2).astype(np.uint8)


def resize(path, box, *options, to="srgb", output="out.tif"):
    run("render", path, "--to", to, "--resize", box, "-o", output, *options)
    return read_pixels(Path(output))[0]


def scene(pixels, box, *options):
    channels = {"RGBA" if pixels.shape[2] == 4 else "RGB": pixels.astype(np.float32)}
    OpenEXR.File({"type": OpenEXR.scanlineimage}, channels).write("scene.exr")
    return resize("scene.exr", box, *options, to="scene", output="out.exr")


@pytest.mark.parametrize("box", ["120x120", "80", "60x", "x37", "1x1"])
@pytest.mark.parametrize("mode", ["L", "RGB"])
def test_a_checkerboard_becomes_half_the_light(here, box, mode):
    Image.fromarray(checkerboard() * 255).convert(mode).save("board.png")
    pixels = resize("board.png", box)
    assert np.abs(pixels - HALF_LIGHT).max() < 1.6
    assert abs(pixels.mean() - HALF_LIGHT) <= 0.51


@pytest.mark.parametrize(("device", "code"), [("rec2100-pq", 0.9261), ("rec2100-hlg", 0.8938), ("rec709", 0.7492)])
def test_other_curves_mix_as_light_too(here, device, code):
    """Half of 10,000 cd/m² in ST 2084; half of the peak in BT.2100's HLG with gamma 1.2; half in BT.1886."""
    tifffile.imwrite("board.tif", np.dstack([checkerboard().astype(np.uint16) * 65535] * 3))
    peaks = ["--set", "from.peak=10000", "--set", "to.peak=10000"] * (device == "rec2100-pq")
    pixels = resize("board.tif", "60", "--from", device, *peaks, to=device)
    assert pixels[2:-2, 2:-2] / 65535 == pytest.approx(code, abs=0.002)


@pytest.mark.parametrize("inks", [(0, 0, 0, 255), (150, 120, 120, 255), (0, 255, 255, 0)])
def test_inks_mix_as_light_and_none_is_added(here, inks):
    press = shared(COATED)
    board = checkerboard(64)[..., None] * np.array(inks, np.uint8)
    tifffile.imwrite("board.tif", board, photometric="separated", iccprofile=press.read_bytes())
    mixed = resize("board.tif", "16", to=press)

    def luminance(pixels):
        spaces = {"colorspace": "cmyk", "outcolorspace": "xyz", "outdtype": "f8", "intent": 1}
        return imagecodecs.cms_transform(pixels, press.read_bytes(), imagecodecs.cms_profile("xyz"), **spaces)[..., 1]

    assert luminance(mixed)[4:-4, 4:-4] == pytest.approx(luminance(board).mean(), rel=0.05)
    assert not mixed[..., np.array(inks) == 0].any()


@pytest.mark.parametrize(
    ("box", "options", "size"),
    [
        ("100x100", [], (100, 75)),
        ("1000×30", [], (40, 30)),
        ("1000x1000", [], (400, 300)),
        ("1000x1000", ["--enlarge"], (1000, 750)),
        ("1X1", [], (1, 1)),
    ],
)
def test_the_upright_picture_is_fitted_inside_the_box(here, box, options, size):
    exif = Image.Exif()
    exif[0x0112] = 6
    Image.new("RGB", (300, 400), (200, 60, 50)).save("turned.png", exif=exif)
    pixels = resize("turned.png", box, *options)
    assert pixels.shape[1::-1] == size
    assert (pixels == (200, 60, 50)).all()


def test_hidden_colour_does_not_bleed(here):
    pixels = np.where(checkerboard()[..., None], (255, 0, 0, 255), (0, 255, 0, 0)).astype(np.uint8)
    Image.fromarray(pixels).save("cut.png")
    small = resize("cut.png", "60", output="out.png").astype(int)
    assert np.abs(small - (255, 0, 0, 127.5))[1:-1, 1:-1].max() == 0.5


@pytest.mark.parametrize("box", ["190", "100", "67", "23", "450"])
@pytest.mark.parametrize("highlight", [2, 1e4])
def test_a_highlight_leaves_no_ring_and_keeps_its_light(here, box, highlight):
    pixels = np.full((200, 200, 3), 0.18)
    pixels[50, 50] = pixels[120:140, 100:133] = highlight
    result = scene(pixels, box, "--enlarge")
    assert result.min() >= 0.18 * 0.9999
    assert result.mean(dtype=float) == pytest.approx(pixels.mean(), rel=1e-4)


def test_light_without_alpha_survives_and_nan_does_not_spread(here):
    pixels = np.zeros((40, 40, 4))
    pixels[..., 0], pixels[7, 7] = 3, np.nan
    result = scene(pixels, "10")
    assert np.isfinite(result).all()
    assert result[5:] == pytest.approx(np.broadcast_to([3, 0, 0, 0], (5, 10, 4)))


@pytest.mark.parametrize("box", ["97", "300", "1700"])
def test_the_result_depends_on_neither_bands_nor_threads(here, monkeypatch, box):
    whole = resize(PHOTO, box, "--enlarge", "--depth", "16", "--exact", "-j", "1")
    assert np.array_equal(whole, resize(PHOTO, box, "--enlarge", "--depth", "16", "--exact", "-j", "3"))
    monkeypatch.setattr(resample, "BAND_PIXELS", 1)
    assert np.abs(resize(PHOTO, box, "--enlarge", "--depth", "16", "--exact").astype(int) - whole).max() <= 2


def test_a_photograph_is_as_libvips_makes_it(here):
    photo = shared("images/libjxl-testdata/flower.png.im_q85_444.jpg")
    judge("vips", "thumbnail", photo, "peer.png", "567", "--linear")
    peer, ours = np.array(Image.open("peer.png"), float), resize(photo, "567").astype(float)
    assert np.abs(ours - peer).mean() < 1
    assert np.abs(np.diff(ours, axis=1)).mean() == pytest.approx(np.abs(np.diff(peer, axis=1)).mean(), rel=0.08)


def test_a_tall_tiff_streams(here):
    tifffile.imwrite("tall.tif", np.zeros((40_000, 1000, 3), np.uint8), rowsperstrip=64)
    resize("tall.tif", "5x200")  # for the imports
    tracemalloc.start()
    run("render", "tall.tif", "--to", "srgb", "--resize", "500x", "-j", "1", "-o", "out.tif")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 60e6  # the result alone is 120 MB of floats


@pytest.mark.parametrize("box", ["", "x", "0x10", "50%", "10x10x10", "-5", "1.5x2", "big"])
def test_a_wrong_box_is_refused(small, box):
    assert "WxH" in run("render", small, "--to", "srgb", f"--resize={box}", "-o", "out.png", status=2).stderr


def test_enlarging_keeps_to_the_limit(small):
    result = run("render", small, "--to", "srgb", "--resize", "900000", "--enlarge", "-o", "out.tif", status=1)
    assert "--max-pixels" in result.stderr


@pytest.mark.parametrize("side", [40, 100])
def test_frames_with_different_data_windows_share_a_scale(here, side):
    corners = {"displayWindow": ((0, 0), (191, 107)), "dataWindow": ((8, 4), (side + 7, side + 3))}
    header = {name: tuple(np.array(corner, np.int32) for corner in window) for name, window in corners.items()}
    OpenEXR.File({"type": OpenEXR.scanlineimage, **header}, {"RGB": np.ones((side, side, 3), "f")}).write("a.exr")
    assert resize("a.exr", "96x54", to="scene", output="out.exr").shape[:2] == (side // 2, side // 2)
    assert np.ravel(OpenEXR.File("out.exr").header()["displayWindow"]).tolist() == [0, 0, 95, 53]
