"""The less usual kinds of TIFF, against their specifications, libvips and libjpeg."""

import io
import struct
import zlib

import imagecodecs
import numpy as np
import pytest
from PIL import Image
from support import as_srgb, exiftool_tags, judge, read_pixels, run
from tiff_files import old_jpeg_forms, one_strip, rationals, resource, tiff

from colorpipe.devices.named import DEVICES
from colorpipe.errors import FileError
from colorpipe.formats.picture import Alpha, Metadata, Output
from colorpipe.formats.tiff import TIFF

PATCHES = np.uint8([[200, 60, 40], [40, 160, 90], [50, 70, 200]])[None].repeat(16, axis=1).repeat(40, axis=0)
RAMP = (PATCHES * np.linspace(0.3, 1, 40)[:, None, None]).astype(np.uint8)
IPTC = b"\x1c\2\x50\0\3Ann"
D65_WHITE = [0.9505, 1, 1.089]
IMAGEMAGICK = {266: 1, 297: (3, [0, 1]), 339: 3, 341: (11, [65535] * 3)}  # the tags that it gives floats


@pytest.mark.parametrize(("space", "alpha"), [("lab", 0), ("lab", 1), ("labq", 0), ("labs", 0), ("labs", 1)])
def test_the_lab_of_libvips(here, space, alpha):
    Image.fromarray(np.dstack([PATCHES, *[np.full((40, 48), 51, np.uint8)] * alpha])).save("in.png")
    judge("vips", "colourspace", "in.png", "lab.tif", space)
    assert np.abs(as_srgb("lab.tif") / 257 - PATCHES).max() < (6 if space == "labq" else 1)  # labq has 8 bits
    assert np.allclose(read_pixels(here / "lab.tif")[0][..., 3:], 0.2, atol=0.01)


def test_the_xyz_of_libvips(here):
    Image.fromarray(PATCHES).save("in.png")
    judge("vips", "colourspace", "in.png", "xyz.tif", "xyz")
    pixels, picture = read_pixels(here / "xyz.tif")
    assert np.allclose(picture.tags.device.to_xyz(pixels[0, :1].T).T, [0.2581, 0.1567, 0.0367], atol=0.003)
    assert picture.tags.luminance is None


def test_floats_of_libvips_on_another_scale_are_warned_of(here):
    Image.fromarray(PATCHES).save("in.png")
    judge("vips", "cast", "in.png", "float.tif", "float")
    assert "far above 1" in read_pixels(here / "float.tif")[1].warnings[0]


@pytest.mark.parametrize(
    ("body", "samples", "bits", "photometric", "more"),
    [
        (bytes([255, 128, 96]), 3, 8, 10, {}),
        (bytes.fromhex("fff8006000"), 3, 12, 10, {}),
        (bytes([255, 0, 255]), 3, 8, 10, {433: (10, [0, 1, 100, 1, 0, 1, 9, 1, -9, 1, 0, 1])}),
        (bytes([255]), 1, 8, 8, {}),
        (bytes([51, 0, 0, 51]), 4, 8, 8, {338: 1}),
        (struct.pack("<3e", 100, 0, 0), 3, 16, 8, {339: 3}),
        (struct.pack("<3f", 1, 0, 0.99999), 3, 32, 8, IMAGEMAGICK),
    ],
    ids=["ITU", "ITU 12 bits", "ITU with its own range", "L* alone", "associated alpha", "half", "ImageMagick"],
)
def test_white_in_each_encoding_of_lab(body, samples, bits, photometric, more):
    pixels, picture = read_pixels(one_strip(body, 1, 1, samples, bits, photometric, more))
    assert np.allclose(pixels[0, 0, :3], D65_WHITE, atol=0.001) and not picture.warnings


def test_lab_in_jpeg_is_not_taken_for_ycbcr():
    jpeg = imagecodecs.jpeg8_encode(np.full((8, 8, 3), (255, 128, 96), "u1"), 100, colorspace="YCbCr")
    assert np.allclose(read_pixels(one_strip(bytes(jpeg), 8, 8, 3, 8, 10, {259: 7}))[0], D65_WHITE, atol=0.01)


@pytest.mark.parametrize("stated", [(16, 2), (8, 1), (32, 3)])
def test_logl_and_its_luminance(stated):
    # Y = 2 ** ((code + 0.5) / 256 - 64): two byte planes, each one literal byte (Larson, 1998).
    more = {259: 34676, 339: stated[1], 37439: (12, [179])}
    pixels, picture = read_pixels(one_strip(bytes([1, 62, 1, 0]), 1, 1, 1, stated[0], 32844, more))
    assert np.allclose(pixels, 0.25, rtol=0.002) and picture.tags.device.is_linear and picture.tags.luminance == 179


def test_equal_energy_in_logluv_is_grey(here):
    (here / "a.tif").write_bytes(one_strip(bytes([1, 62, 1, 0, 1, 86, 1, 194]), 1, 1, 3, 16, 32845, {259: 34676}))
    assert np.ptp(as_srgb("a.tif")) < 2 * 257
    with pytest.raises(FileError):
        read_pixels(one_strip(bytes([1, 62, 1, 0, 1, 86]), 1, 1, 3, 16, 32845, {259: 34676}))


@pytest.mark.parametrize(("pixels", "subsampling"), [(RAMP, 0), (RAMP, 1), (RAMP, 2), (RAMP[..., 0], 0)])
def test_old_style_jpeg(pixels, subsampling):
    jpeg, forms = old_jpeg_forms(pixels, subsampling)
    expected = np.atleast_3d(Image.open(io.BytesIO(jpeg))).astype(int)
    for name, data in forms.items():
        found, picture = read_pixels(data)
        assert np.abs(found - expected).max() <= 3 and not picture.warnings, name
        with pytest.raises(FileError):
            read_pixels(data[: len(jpeg) - 60] + b"\xff\xd9" + data[len(jpeg) - 58 :])


@pytest.mark.parametrize("bits", [8, 16])
@pytest.mark.parametrize("photometric", [2, 6])
def test_narrow_range(photometric, bits):
    unit, other = 1 << bits - 8, [16, 235] if photometric == 2 else [128, 240]
    codes = np.array([[code] + [code if photometric == 2 else 128] * 2 for code in (4, 16, 235, 254)]) * unit
    more = {530: (3, [1, 1]), 532: rationals(*np.array([16, 235, *other, *other]) * unit)}
    pixels, picture = read_pixels(one_strip(codes.astype(f"<u{bits // 8}").tobytes(), 4, 1, 3, bits, photometric, more))
    assert np.allclose(pixels[0].T, [0, 0, 1, 238 / 219]) and picture.tags.has_super_whites


def test_narrow_range_in_jpeg():
    jpeg = imagecodecs.jpeg8_encode(np.full((8, 8, 3), 235, "u1"), 100)
    more = {259: 7, 532: rationals(16, 235, 128, 240, 128, 240)}
    assert np.allclose(read_pixels(one_strip(bytes(jpeg), 8, 8, 3, 8, 6, more))[0], 1)


@pytest.mark.parametrize("ends", [(0, 255, 0, 255, 0, 255), (0, 255, 128, 255, 128, 255)])
def test_defaults_that_are_left_in_rgb_change_nothing(ends):
    pixels, picture = read_pixels(one_strip(b"abcdef", 1, 1, 3, 16, 2, {532: rationals(*ends)}))
    assert pixels.tobytes() == b"abcdef" and not picture.warnings


@pytest.mark.parametrize("order", ["<", ">"])
def test_floats_of_24_bits(order):
    # 1, 0.5 and -3 with 7 bits of exponent (Adobe's technical note 3), in two pixels.
    words = np.uint8([[0x3F, 0, 0], [0x3E, 0, 0], [0xC0, 0x80, 0]] * 2)
    plain = (words if order == ">" else words[:, ::-1]).tobytes()
    predicted = zlib.compress(np.diff(words.T.reshape(-1, 3), axis=0, prepend=np.uint8(0)).tobytes())
    for body, more in ((plain, {}), (predicted, {259: 8, 317: 3})):
        assert read_pixels(one_strip(body, 2, 1, 3, 24, 2, {339: 3} | more, order))[0].tolist() == [[[1, 0.5, -3]] * 2]


def test_photoshops_floats_are_linear_and_others_mean_their_curve(here):
    options = {"iccprofile": bytes(imagecodecs.cms_profile("srgb"))}
    grey = np.full((2, 2, 3), 0.2, np.float32)
    assert read_pixels(tiff(grey, software="darktable", **options))[1].tags.device == DEVICES["srgb"]
    (here / "a.tif").write_bytes(tiff(grey, software="Adobe Photoshop 25.0 (Windows)", **options))
    assert read_pixels(here / "a.tif")[1].tags.device == DEVICES["linear-srgb"]
    run("render", "a.tif", "--to", "srgb", "--depth", "float", "-o", "ours.tif")
    assert read_pixels(here / "ours.tif")[1].tags.device == DEVICES["srgb"]


@pytest.mark.parametrize(
    ("extras", "names", "kept"),
    [
        ([0], b"\7Alpha 1", b""),
        ([], b"\7Alpha 1", b""),
        ([2], b"\7Varnish", b""),
        ([1, 0], b"\x0cTransparency\7Alpha 1", b"d"),
        ([2], b"\x0cTransparency", b"d"),
        ([2], b"\3One\3Two", b"d"),
    ],
)
def test_photoshops_saved_channels_are_not_transparency(extras, names, kept):
    more = {34377: (1, resource(1006, names))} | ({338: (3, extras)} if extras else {})
    samples = 3 + max(len(extras), 1)
    pixels, picture = read_pixels(one_strip(b"abcde"[:samples], 1, 1, samples, 8, 2, more))
    assert pixels.tobytes() == b"abc" + kept
    assert kept or names[1:].decode() in picture.warnings[0]


def test_inks_beyond_cmyk():
    pixels, picture = read_pixels(one_strip(b"abcde", 1, 1, 5, 8, 5))
    assert (pixels.tobytes(), picture.alpha, picture.warnings) == (b"abcd", Alpha.NONE, ["1 extra ink is dropped"])
    more = {332: 2, 333: (2, b"Black\0Gold\0Cyan\0Magenta\0Yellow\0"), 338: 2}
    pixels, picture = read_pixels(one_strip(b"kgcmya", 1, 1, 6, 8, 5, more))
    assert pixels.tobytes() == b"cmyka" and "Gold" in picture.warnings[0]
    with pytest.raises(FileError, match="not CMYK"):
        read_pixels(one_strip(b"abcd", 1, 1, 4, 8, 5, {332: 2}))


def test_dot_range():
    assert np.allclose(
        read_pixels(one_strip(bytes([0, 20, 120, 255]), 1, 1, 4, 8, 5, {336: (3, [20, 220])}))[0], [0, 0, 0.5, 1]
    )


@pytest.mark.parametrize("order", ["<", ">"])
@pytest.mark.parametrize("entry", [(1, IPTC), (7, IPTC), (4, IPTC), (4, b"\0\x50\2\x1cnnA\3")])
def test_iptc_of_any_type_and_layers(entry, order):
    metadata = read_pixels(one_strip(b"a", 1, 1, 1, 8, 1, {33723: entry, 37724: (7, b"layers")}, order))[1].metadata
    assert metadata.iptc == IPTC and "layers" in metadata.left_behind[0]


def test_exiftool_reads_the_blocks_that_are_written(here):
    metadata = Metadata(iptc=IPTC, photoshop=resource(2999, b"\3Cut" + bytes(4)))
    with open("a.tif", "wb") as file:
        TIFF.write(file, Output(1, 1, DEVICES["srgb"], "8", metadata=metadata), [np.zeros((1, 1, 3), np.uint8)])
    tags = exiftool_tags("a.tif")
    assert (tags["IPTC:By-line"], tags["Photoshop:ClippingPathName"]) == ("Ann", "Cut")
    assert read_pixels(here / "a.tif")[1].metadata == metadata


def test_imagemagicks_integers_that_are_marked_as_floats_are_refused():
    with pytest.raises(FileError, match="-depth 16"):
        read_pixels(one_strip(b"\xff" * 9, 1, 1, 3, 24, 2, IMAGEMAGICK))
