"""JPEG XL files as other programs write them, and slightly damaged ones."""

import struct

import imagecodecs
import numpy as np
import pytest
from PIL import Image
from support import PHOTO, ROOT, as_srgb, judge, read_pixels

from colorpipe.devices.curves import Sampled
from colorpipe.devices.icc.write import icc_of
from colorpipe.devices.matrix import MatrixDevice
from colorpipe.devices.named import DEVICES
from colorpipe.errors import FileError
from colorpipe.formats.boxes import box
from colorpipe.formats.jxl.container import read_container
from colorpipe.formats.jxl.header import read_header
from colorpipe.formats.jxl.icc import unpack_profile

PICTURE = np.asarray(Image.open(PHOTO).resize((300, 200)))
SMALL = np.ascontiguousarray(PICTURE[::25, ::38])  # 8 by 8
STEPS = np.repeat(np.arange(0, 256, 32, dtype=np.uint8), 8).reshape(8, 8)
START = box(b"JXL ", b"\r\n\x87\n") + box(b"ftyp", b"jxl \0\0\0\0jxl ")
EXIF = box(b"Exif", b"\0\0\0\0II*\0\x08\0\0\0\1\0\x0f\1\2\0\4\0\0\0Ink\0\0\0\0\0")
XMP = box(b"xml ", b"<x/>")


def cjxl(source, *options):
    judge("cjxl", source, "a.jxl", "--num_threads=0", *options)
    return source.with_name("a.jxl")


def djxl(path):
    judge("djxl", path, "djxl.png")
    return fractions(np.atleast_3d(imagecodecs.imread("djxl.png")))


def fractions(pixels):
    return pixels / np.iinfo(pixels.dtype).max


def lossless(pixels, **options):
    return read_container(bytes(imagecodecs.jpegxl_encode(pixels, lossless=True, effort=3, **options))).codestream


def frames(pixels, **options):
    codestream = lossless(pixels, **options)
    return codestream[read_header(codestream).frames_start // 8 :]


def header(depth="0 00", extra="00", more="", colour="1"):
    """That of an sRGB picture of 8 by 8 that is not XYB. Each field is in binary, with its highest bit first."""
    fields = f"1 00000 001 0 {more or 0} {depth} 0 {extra} 0 {colour} {'1' * bool(more)} 00 1"
    digits = "".join(reversed(fields.split()))
    return b"\xff\x0a" + int(digits, 2).to_bytes((len(digits) + 7) // 8, "little")


@pytest.mark.parametrize(
    "options",
    [
        "-d 0 -e 2",
        "-e 4 --container=1",
        "-e 3 -p",
        "-e 3 --progressive_dc=2",
        "-e 3 -d 22",
        "-e 3 --group_order=1",
        "-e 3 -m 1 -d 1 -g 0",
        "-e 3 --epf=3 --gaborish=1",
    ],
)
def test_ways_of_coding(options, here):
    Image.fromarray(np.dstack([PICTURE, PICTURE[..., 1] | 128])).save("a.png", compress_level=1)
    path = cjxl(here / "a.png", *options.split())
    pixels, picture = read_pixels(path)
    assert not picture.warnings and np.abs(fractions(pixels) - djxl(path)).max() < 2.1 / 255
    assert read_pixels(path.read_bytes() + b"\0\0")[1].warnings == ["the bytes after its end are ignored"]


@pytest.mark.parametrize(("mode", "subsampling"), [("RGB", 0), ("RGB", 2), ("L", 0)])
def test_a_recompressed_jpeg(mode, subsampling, here):
    exif = Image.Exif()
    exif[271] = "Ink"
    device = DEVICES["prophoto" if mode == "RGB" else "gray"]
    extras = {"exif": exif, "icc_profile": icc_of(device), "comment": "Hello"}
    Image.fromarray(PICTURE).convert(mode).save("a.jpg", subsampling=subsampling, quality=95, **extras)
    pixels, picture = read_pixels(cjxl(here / "a.jpg"))
    assert np.abs(pixels - np.atleast_3d(Image.open("a.jpg")).astype(int)).mean() < 1
    assert (picture.tags.device, picture.warnings, picture.metadata.left_behind) == (device, [], ["JPEG comment"])
    assert b"Ink" in picture.metadata.exif


@pytest.mark.parametrize("distance", [0, 0.1])
@pytest.mark.parametrize("space", ["RGB_D65_SRG_Rel_709", "Gra_D65_Rel_709"])
def test_709_is_the_cameras_curve(space, distance, here):
    codes = np.repeat(np.array([[16, 32, 64, 128, 192]], np.uint8), 16, axis=1).repeat(16, axis=0)
    Image.fromarray(codes).convert("RGB" if space.startswith("RGB") else "L").save("a.pnm")
    path = cjxl(here / "a.pnm", "-x", f"color_space={space}", "-d", distance)
    # BT.709, item 1.2, inverted, and then sRGB's curve.
    assert np.abs(as_srgb(path)[8, 8::16, 1] / 257 - [31, 48, 79, 140, 198]).max() < 1
    assert np.abs(fractions(read_pixels(path)[0]) - djxl(path)).max() < 1.1 / 255


@pytest.mark.parametrize("peak", [400, 1000, 4000])
@pytest.mark.parametrize("space", ["RGB_D65_202_Rel_HLG", "Gra_D65_Rel_HLG", "RGB_D65_202_Rel_PeQ"])
def test_lossy_hdr_gives_the_signal_that_it_was_made_from(space, peak, here):
    codes = np.repeat(np.array([[40, 90, 128, 160]], np.uint8), 16, axis=1).repeat(16, axis=0)
    Image.fromarray(codes).convert("RGB" if space.startswith("RGB") else "L").save("a.pnm")
    path = cjxl(here / "a.pnm", "-x", f"color_space={space}", "-d", 0.1, "-e", 3, f"--intensity_target={peak}")
    pixels, picture = read_pixels(path)
    assert np.abs(pixels[8, 8::16, 0] - codes[8, 8::16].astype(int)).max() <= 1 and picture.tags.peak == peak


def many_profiles():
    ramp = np.linspace(0, 1, 4096)
    curves = tuple(Sampled(tuple(ramp**power)) for power in (1.7, 1.9, 2.5))
    sampled = MatrixDevice("sampled", DEVICES["srgb"].rows, DEVICES["srgb"].white, curves)
    return [icc_of(sampled), (ROOT / "tests/promises/releases/5e2020a/fitted.icc").read_bytes()]


@pytest.mark.parametrize("profile", many_profiles(), ids=len)
@pytest.mark.parametrize("options", ["-d 0", "-d 1", "-d 1 -m 1"])
def test_a_profile_comes_out_as_it_went_in(profile, options, here):
    Image.fromarray(PICTURE[90:122, 140:172]).save("a.png", icc_profile=profile)
    pixels, picture = read_pixels(cjxl(here / "a.png", *options.split()))
    assert picture.tags.device.icc == profile and np.abs(pixels - PICTURE[90:122, 140:172].astype(int)).mean() < 4


def test_a_profile_with_a_wrong_command_is_refused():
    with pytest.raises(ValueError, match="damaged"):
        unpack_profile(bytes([129, 1, 2, 0, 9]) + bytes(129))


@pytest.mark.parametrize("bits", [1, 5, 9, 14])
def test_rare_depths(bits):
    top = 2**bits - 1
    samples = np.rint(SMALL / 255 * top)
    pixels, _ = read_pixels(lossless(samples.astype(np.uint16 if bits > 8 else np.uint8), bitspersample=bits))
    assert np.abs(fractions(pixels) - samples / top).max() <= 0.51 / np.iinfo(pixels.dtype).max


def test_floats_of_24_bits():
    # 1 bit of sign, 7 of exponent with a bias of 63, and 16 of fraction.
    patterns = np.resize(np.array([0x3F0000, 0xBE8000, 0x450001, 0], np.uint32), (8, 8, 3))
    pixels, _ = read_pixels(header(depth="1 10 0110") + frames(patterns.view(np.float32)))
    assert pixels.ravel()[:4].tolist() == [1, -0.75, 64 + 2**-10, 0]


def test_alpha_that_is_deeper_than_the_colour():
    source = np.dstack([SMALL, STEPS + np.uint16(1000)]).astype(np.uint16)
    pixels, _ = read_pixels(header(extra="01 0 00 0 11 001111 00 00 0") + frames(source))
    assert np.array_equal(pixels, source * [257, 257, 257, 1])


def test_a_preview_is_passed_over(here):
    path = here / "a.jxl"
    path.write_bytes(header(more="1 000 0 1 0 00 000011 001 0") + frames(SMALL[:4, :4] // 2) + frames(SMALL))
    pixels, picture = read_pixels(path)
    assert np.array_equal(pixels, SMALL) and not picture.warnings and np.allclose(djxl(path), SMALL / 255)


def test_a_spot_colour_is_laid_on(here):
    red = " ".join(f"{struct.unpack('H', struct.pack('e', value))[0]:016b}" for value in (1, 0, 0, 1))
    path, cover = here / "a.jxl", STEPS[..., None] / 255
    path.write_bytes(header(extra=f"01 0 10 0000 0 00 00 00 {red}") + frames(np.dstack([SMALL, STEPS])))
    pixels, picture = read_pixels(path)
    assert np.abs(pixels - (SMALL * (1 - cover) + cover * [255, 0, 0])).max() <= 1 and not picture.warnings
    assert "Spot" in judge("jxlinfo", "-v", path)


def test_other_channels_are_dropped_with_a_warning():
    depth_map = header(extra="01 0 01 0 00 00 00") + frames(np.dstack([SMALL, STEPS]))
    planes = lossless(np.stack([STEPS, STEPS.T]), planar=True, photometric="gray")
    for data, colour in ((depth_map, SMALL), (planes, STEPS[..., None])):
        pixels, picture = read_pixels(data)
        assert np.array_equal(pixels, colour) and picture.warnings == ["its extra channels (1) are dropped"]


def test_alpha_after_another_channel():
    planes = frames(np.stack([STEPS, STEPS // 2, STEPS.T]), planar=True, photometric="gray")
    pixels, picture = read_pixels(header(extra="10 0000 0 01 0 00 00 00 1", colour="0 0 01 01 0 10 1011 01") + planes)
    assert np.array_equal(pixels, np.dstack([STEPS, STEPS.T])) and "extra channels (1)" in picture.warnings[0]


def test_cmyk_is_refused():
    with pytest.raises(FileError, match="it is CMYK"):
        read_pixels(header(extra="01 0 10 0010 0 00 00 00") + frames(np.dstack([SMALL, STEPS])))


CODESTREAM = lossless(SMALL)
WHOLE = box(b"jxlc", CODESTREAM)
FIRST, LAST = box(b"jxlp", bytes(4), CODESTREAM[:9]), box(b"jxlp", b"\x80\0\0\1", CODESTREAM[9:])


def sized(size, whole_box):
    return size.to_bytes(4) + whole_box[4:]


CONTAINERS = {
    "parts": (FIRST + EXIF + LAST + XMP, "", True),
    "open end": (EXIF + XMP + sized(0, WHOLE), "", True),
    "long size": (EXIF + XMP + b"\0\0\0\1jxlc" + (len(CODESTREAM) + 16).to_bytes(8) + CODESTREAM, "", True),
    "unknown box": (EXIF + box(b"free", bytes(9)) + WHOLE + XMP, "", True),
    "line end": (EXIF + XMP + WHOLE + b"\r\n", "after its end", True),
    "padding": (EXIF + XMP + WHOLE + bytes(100), "after its end", True),
    "text": (EXIF + XMP + WHOLE + b"</body></html>", "after its end", True),
    "long codestream": (EXIF + XMP + sized(9999, WHOLE), "length", True),
    "cut XMP": (EXIF + WHOLE + XMP[:-1], "XMP is ignored", False),
    "bad Brotli": (EXIF + box(b"brob", b"xml nonsense") + WHOLE, "XMP is ignored", False),
    "XMP past the end": (EXIF + sized(9999, XMP) + WHOLE, "XMP is ignored", False),
    "XMP of no size": (FIRST + EXIF + sized(3, XMP) + LAST, "XMP is ignored", False),
    "XMP into the pixels": (EXIF + sized(len(XMP) + 5, XMP) + WHOLE, "XMP is ignored", False),
    "XMP to the end": (FIRST + EXIF + sized(0, XMP) + LAST, "XMP is ignored", False),
}


@pytest.mark.parametrize(("boxes", "warning", "has_xmp"), CONTAINERS.values(), ids=CONTAINERS)
def test_containers_whole_and_slightly_damaged(boxes, warning, has_xmp):
    pixels, picture = read_pixels(START + boxes)
    assert np.array_equal(pixels, SMALL) and b"Ink" in picture.metadata.exif
    assert picture.metadata.xmp == (b"<x/>" if has_xmp else None)
    assert [warning in line for line in picture.warnings] == [True] * bool(warning)


@pytest.mark.parametrize("body", [b"", b"\0\0", b"\0\0\1\0II*\0", b"\0\0\0\0nonsense"])
def test_damaged_exif_costs_only_itself(body):
    pixels, picture = read_pixels(START + box(b"Exif", body) + XMP + WHOLE)
    assert np.array_equal(pixels, SMALL) and picture.metadata.xmp and not picture.metadata.exif
    assert ["EXIF" in line for line in picture.warnings] == [True] * bool(body)


@pytest.mark.parametrize("boxes", [EXIF, FIRST + EXIF, EXIF + LAST, WHOLE[:-1], box(b"jxlc", CODESTREAM[:-1]) + XMP])
def test_missing_pixels_are_an_error(boxes):
    with pytest.raises(FileError, match="damaged"):
        read_pixels(START + boxes)
