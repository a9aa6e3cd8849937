"""JPEG XL files, against cjxl, djxl and jxlinfo."""

import io
import random
from dataclasses import replace

import imagecodecs
import numpy as np
import pytest
from mutating import read_cut_and_changed
from PIL import Image
from support import PHOTO, judge, read_pixels, shared

import colorpipe
from colorpipe.devices.curves import HLG, PQ, SRGB
from colorpipe.devices.icc.write import icc_of
from colorpipe.devices.matrix import GrayDevice
from colorpipe.devices.named import DEVICES
from colorpipe.errors import UsageError
from colorpipe.formats.jxl import write as jxl_write
from colorpipe.formats.picture import DEPTH_TYPES, Alpha, Metadata, Output
from colorpipe.utilities.samples import quantise, to_float

_Y, _X = np.mgrid[:32, :48]
RAMPS = np.stack([_X / 47, _Y / 31, 0.5 + 0 * _X, _X / 47], axis=2) * 0.6 + 0.1
BYTES = np.rint(RAMPS * 255).astype(np.uint8)
WORDS = np.rint(RAMPS * 65535).astype(np.uint16)
EXIF = b"II*\0\x08\0\0\0\1\0\x0f\1\2\0\4\0\0\0Ink\0\0\0\0\0"


def written(pixels, name="srgb", depth="8", **options):
    file, (height, width, _) = io.BytesIO(), pixels.shape
    jxl_write.write(file, Output(width, height, DEVICES[name], depth, **options), [pixels])
    return file.getvalue()


def djxl(path):
    judge("djxl", path, path.with_suffix(".out.png"), "--bits_per_sample=16")
    return np.atleast_3d(imagecodecs.png_decode(path.with_suffix(".out.png").read_bytes())) / 65535


def box(name, body):
    return (len(body) + 8).to_bytes(4) + name + body


@pytest.mark.parametrize("quality", [None, 100])
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("srgb", ["sRGB primaries, sRGB transfer"]),
        ("gray", ["Grayscale, D65, sRGB transfer"]),
        ("display-p3", ["D65, P3 primaries, sRGB transfer"]),
        ("rec2020", ["Rec.2100 primaries", "gamma(0.41666"]),
        ("acescg", ["x=0.713", "x=0.32168", "Linear transfer"]),
        ("prophoto", ["ICC profile"]),
        ("rec2100-pq", ["Rec.2100 primaries, PQ transfer", "intensity_target: 600.0"]),
        ("rec2100-hlg", ["Rec.2100 primaries, HLG transfer", "intensity_target: 2000.0"]),
    ],
)
def test_written_tags_and_colours(name, words, quality, tmp_path):
    path, source = tmp_path / "a.jxl", WORDS[..., : DEVICES[name].channels]
    path.write_bytes(written(source, name, "16", quality=quality, peak=600, display_peak=2000))
    report = judge("jxlinfo", path)
    assert all(word in report for word in words), report
    pixels, picture = read_pixels(path)
    assert picture.tags.device == DEVICES[name]
    assert picture.tags.peak == {"rec2100-pq": 600, "rec2100-hlg": 2000}.get(name)
    for decoded in (pixels / 65535, djxl(path)):
        assert np.abs(decoded - source / 65535).mean() < (1e-6 if quality else 0.015)


@pytest.mark.parametrize("depth", DEPTH_TYPES)
@pytest.mark.parametrize("alpha", [Alpha.STRAIGHT, Alpha.PREMULTIPLIED])
def test_lossless_depths_and_colour_where_alpha_is_0(depth, alpha):
    source = RAMPS * [1, 1, 1, 0]
    if depth.isdigit():
        top = 2 ** int(depth) - 1
        source = np.rint(np.rint(source * top) / top * np.iinfo(DEPTH_TYPES[depth]).max)
    else:
        source[0, :4, 0] = 1e-6, -0.25, 60000, 0
    source = source.astype(DEPTH_TYPES[depth])
    pixels, picture = read_pixels(written(source, depth=depth, alpha=alpha, quality=100))
    assert (picture.depth, picture.alpha, pixels.dtype) == (depth, alpha, source.dtype)
    assert np.allclose(pixels, source, rtol=0, atol=depth in ("10", "12"))


@pytest.mark.parametrize("name", ["prophoto", "adobe-rgb", "gray"])
def test_lossy_with_a_profile_comes_back_in_that_profile(name, tmp_path):
    device = DEVICES[name] if name != "gray" else replace(DEVICES[name], transfer=DEVICES["prophoto"].curve)
    source = BYTES[..., : device.channels]
    Image.fromarray(source.squeeze()).save(tmp_path / "a.png", icc_profile=icc_of(device))
    judge("cjxl", tmp_path / "a.png", tmp_path / "a.jxl", "-d", "0.3")
    pixels, picture = read_pixels(tmp_path / "a.jxl")
    assert picture.tags.origin == "ICC profile" and np.abs(pixels - source.astype(int)).mean() < 1


@pytest.mark.parametrize("depth", DEPTH_TYPES)
@pytest.mark.parametrize("name", ["srgb", "gray", "dci-p3", "prophoto"])
def test_lossy_keeps_alpha_exact_and_the_colour_where_it_is_0(name, depth, tmp_path):
    path, channels = tmp_path / "a.jxl", DEVICES[name].channels
    source = quantise(np.dstack([RAMPS[..., 1 : channels + 1], (_X > 30) * _Y / 31]).astype(np.float32), depth)
    path.write_bytes(written(source, name, depth, alpha=Alpha.PREMULTIPLIED))
    pixels, picture = read_pixels(path)
    assert (picture.depth, picture.alpha) == (depth, Alpha.PREMULTIPLIED)
    assert np.allclose(pixels[..., -1], source[..., -1], rtol=0, atol=depth in ("10", "12"))
    assert np.abs(to_float(pixels) - to_float(source)).mean() < 0.01
    if depth in ("8", "16"):
        judge("djxl", path, tmp_path / "a.png")
        assert np.array_equal(imagecodecs.imread(tmp_path / "a.png")[..., -1], source[..., -1])


@pytest.mark.parametrize("depth", ["8", "16", "float"])
def test_quality_counts_with_a_profile(depth):
    source = quantise(to_float(np.asarray(Image.open(PHOTO).reduce(3))), depth)
    small, usual, whole = (len(written(source, "prophoto", depth, quality=quality)) for quality in (30, None, 100))
    assert small < usual < whole * 0.6


@pytest.mark.parametrize("peak", [300, 1000, 2000])
@pytest.mark.parametrize("channels", [1, 3])
def test_lossy_hlg_is_written_with_its_ootf_once(channels, peak, tmp_path):
    device = DEVICES["rec2100-hlg"] if channels == 3 else DEVICES["gray"].with_curve(HLG)
    path, source = tmp_path / "a.jxl", WORDS[..., :channels]
    with path.open("wb") as file:
        jxl_write.write(file, Output(48, 32, device.with_peak(peak), "16", display_peak=peak, quality=99), [source])
    for decoded in (read_pixels(path)[0] / 65535, djxl(path)):
        assert np.abs(decoded - source / 65535).mean() < 0.003


@pytest.mark.parametrize("curve", [HLG, PQ, SRGB])
def test_lossy_grey_with_a_white_of_its_own(curve):
    file, device = io.BytesIO(), GrayDevice("warm", curve, (0.3457, 0.3585))
    jxl_write.write(file, Output(48, 32, device, "16", peak=4000, display_peak=4000, quality=99), [WORDS[..., :1]])
    assert np.abs(read_pixels(file.getvalue())[0] / 65535 - RAMPS[..., :1]).mean() < 0.003


@pytest.mark.parametrize("shape", [(1, 1), (1, 4), (2, 3), (3, 2), (4, 1), (16, 24)])
@pytest.mark.parametrize("samples", [1, 2, 3, 4])
def test_tiny_pictures_keep_their_shape(shape, samples):
    source, alpha = BYTES[: shape[0], : shape[1], :samples], Alpha.NONE if samples % 2 else Alpha.STRAIGHT
    for quality in (None, 100):
        pixels, _ = read_pixels(written(source, "gray" if samples < 3 else "srgb", alpha=alpha, quality=quality))
        assert pixels.shape == source.shape and np.abs(pixels - source.astype(int)).mean() <= (0 if quality else 4)


@pytest.mark.parametrize("is_noise", [False, True])
def test_lossless_floats_of_both_signs(is_noise, tmp_path):
    noise = np.random.default_rng(1).normal(0, 1, (9, 2100, 3))
    source = (noise if is_noise else np.sin(np.arange(2100) / 9)[:, None] + noise / 100).astype(np.float32)
    path, warnings = tmp_path / "a.jxl", []
    path.write_bytes(written(source, "linear-srgb", "float", quality=100, warn=warnings.append))
    judge("djxl", path, tmp_path / "a.npy")
    for decoded in (read_pixels(path)[0], np.load(tmp_path / "a.npy")[0]):
        assert np.allclose(decoded, source, rtol=2**-23 * len(warnings), atol=0)
    assert is_noise or not warnings


def test_djxl_finds_the_profile_that_was_written(tmp_path):
    (tmp_path / "a.jxl").write_bytes(written(BYTES[..., :3], "prophoto"))
    judge("djxl", tmp_path / "a.jxl", tmp_path / "a.png", f"--orig_icc_out={tmp_path / 'a.icc'}")
    assert (tmp_path / "a.icc").read_bytes() == icc_of(DEVICES["prophoto"])


def test_turned_once(tmp_path):
    exif = Image.Exif()
    exif[274] = 6
    Image.fromarray(BYTES[..., :3]).save(tmp_path / "a.jpg", exif=exif, quality=98)
    judge("cjxl", tmp_path / "a.jpg", tmp_path / "a.jxl")
    pixels, picture = read_pixels(tmp_path / "a.jxl")
    assert picture.orientation == 6 and np.abs(pixels - np.rot90(BYTES[..., :3], -1).astype(int)).mean() < 2


def test_animation():
    pixels, picture = read_pixels(bytes(imagecodecs.jpegxl_encode(np.stack([BYTES, BYTES // 2]), lossless=True)))
    assert np.array_equal(pixels, BYTES) and "animation" in picture.warnings[0]


def test_metadata(tmp_path):
    metadata = Metadata(EXIF, b"<x/>")
    (tmp_path / "a.jxl").write_bytes(written(BYTES[..., :3], metadata=metadata))
    assert judge("exiftool", "-s3", "-Make", tmp_path / "a.jxl").startswith("Ink")
    assert read_pixels(tmp_path / "a.jxl")[1].metadata == metadata


@pytest.mark.parametrize("size", [100, 1 << 25])
def test_compressed_boxes_are_bounded(size):
    data = written(BYTES[..., :3], metadata=Metadata(EXIF))
    _, picture = read_pixels(data + box(b"brob", b"xml " + imagecodecs.brotli_encode(b" " * size, 1)))
    assert (picture.metadata.xmp, len(picture.warnings)) == ((b" " * size, 0) if size == 100 else (None, 1))


@pytest.mark.parametrize("quality", [None, 100])
@pytest.mark.parametrize("name", ["srgb", "rec2020", "prophoto"])
def test_bytes_do_not_depend_on_threads(name, quality):
    pixels = np.tile(BYTES[..., :3], (10, 12, 1))
    assert written(pixels, name, quality=quality) == written(pixels, name, quality=quality, threads=3)


def test_xyz_is_refused_before_any_work(here):
    with pytest.raises(UsageError, match=r"\.tif or \.exr"):
        colorpipe.render_file("absent.png", "a.jxl", colorpipe.load_profile("srgb", {"device": "xyz"}))


def test_real_files():
    paths = [*shared("images/jxl-rs").glob("*.jxl"), *shared("images/libjxl-testdata").glob("*.jxl")]
    assert all(read_pixels(path)[1].tags.device for path in paths)


def test_damage(capfd):
    chance = random.Random(1)
    for data in (written(BYTES[..., :3]), written(BYTES[..., :3], "prophoto", metadata=Metadata(EXIF, b"<x/>"))):
        read_cut_and_changed(data, chance, sizes=(*range(12, len(data), 13), len(data) - 1), rounds=200, signature=2)
    assert capfd.readouterr() == ("", "")
