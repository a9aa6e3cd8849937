"""PNG, against the specification, Pillow, libpng and exiftool."""

import io
import struct
import zlib

import imagecodecs
import numpy as np
import pytest
from PIL import Image, ImageCms
from png_files import END, header, png_of, rows
from support import judge, read_pixels, shared

from colorpipe.devices.curves import PQ
from colorpipe.devices.matrix import GrayDevice, MatrixDevice
from colorpipe.devices.named import ADOBE, DEVICES
from colorpipe.errors import FileError
from colorpipe.formats.picture import Alpha, Metadata, Output
from colorpipe.formats.png import write as png_write

SRGB_PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
ICCP = b"name\0\0" + zlib.compress(SRGB_PROFILE)


def png(row=b"\1\2\3", width=1, bits=8, kind=2, **extra):
    parts = [(name.encode(), body) for name, body in extra.items()]
    return png_of(header(width, 1, bits, kind), *parts, rows(row), END)


def written(pixels, device, band=7, **options):
    file = io.BytesIO()
    output = Output(pixels.shape[1], len(pixels), DEVICES.get(device, device), str(8 * pixels.itemsize), **options)
    png_write.write(file, output, (pixels[top : top + band] for top in range(0, len(pixels), band)))
    return file.getvalue()


def test_pngsuite_is_read_as_libpng_reads_it():
    for path in shared("images/pngsuite").rglob("[!x]*.png"):
        pixels, picture = read_pixels(path)
        if picture.orientation == 1:
            assert np.array_equal(pixels, np.atleast_3d(imagecodecs.png_decode(path.read_bytes()))), path


def test_low_depths_palettes_and_transparent_colours():
    assert read_pixels(png(b"\x1b", 4, 2, 0, tRNS=b"\0\1"))[0].tolist() == [[[0, 255], [85, 0], [170, 255], [255, 255]]]
    assert read_pixels(png(b"\x40", 2, 1, 3, PLTE=b"abcdef", tRNS=b"x"))[0].tobytes() == b"abcxdef\xff"
    with pytest.raises(FileError, match="palette"):
        read_pixels(png(b"\2", 1, 8, 3, PLTE=b"abcdef"))


def test_tag_order():
    tags = {"cICP": bytes([9, 16, 0, 1]), "iCCP": ICCP, "sRGB": b"\0", "gAMA": struct.pack(">I", 100_000)}
    for origin, device in [("cICP", "rec2100-pq"), ("ICC profile", "srgb"), ("sRGB chunk", "srgb")]:
        found = read_pixels(png(**tags))[1].tags
        assert (found.origin, found.device) == (origin, DEVICES[device])
        del tags[next(iter(tags))]
    assert read_pixels(png(**tags))[1].tags.device == DEVICES["linear-srgb"]


def test_narrow_range_and_peak():
    pixels, picture = read_pixels(
        png(bytes([16, 235, 250]), cICP=bytes([9, 16, 0, 0]), cLLI=struct.pack(">II", 10**7, 0))
    )
    assert np.allclose(pixels, [0, 1, 234 / 219]) and picture.tags.peak == 1000


def test_an_unusable_profile_names_its_cause_and_the_fallback():
    picture = read_pixels(png(b"\1", kind=0, iCCP=ICCP, sRGB=b"\0"))[1]
    assert picture.tags.device == DEVICES["gray"]
    assert "RGB but the pixels are grey; its sRGB chunk is used" in picture.warnings[0]
    picture = read_pixels(png(iCCP=b"name\0\0" + zlib.compress(bytes(1 << 26), 1)))[1]
    assert "too large; the picture is read as untagged" in picture.warnings[0]


def test_an_animation_is_announced():
    assert "3 frames" in read_pixels(png(acTL=struct.pack(">II", 3, 0)))[1].warnings[0]


@pytest.mark.parametrize("data", [png()[:-23], png()[:-14] + b"?" + png()[-13:], png(b"\1\2\3", width=2)])
def test_damage_is_an_error(data):
    with pytest.raises(FileError):
        read_pixels(data)


@pytest.mark.parametrize("compression", ["fast", "best", "none"])
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize("samples", [1, 2, 3, 4])
def test_libpng_reads_what_is_written(samples, dtype, compression):
    pixels = np.random.default_rng(1).integers(0, 9, (30, 20, samples)).cumsum(0).cumsum(1).astype(dtype)
    alpha = Alpha.NONE if samples % 2 else Alpha.STRAIGHT
    data = written(pixels, "gray" if samples < 3 else "srgb", alpha=alpha, compression=compression)
    assert np.array_equal(np.atleast_3d(imagecodecs.png_decode(data)), pixels)


def test_bytes_depend_on_neither_threads_nor_bands():
    pixels = np.random.default_rng(1).integers(0, 9, (900, 900, 3), np.uint8)
    data = written(pixels, "display-p3")
    assert data == written(pixels, "display-p3", band=500, threads=3)
    image = Image.open(io.BytesIO(data))
    assert np.array_equal(image, pixels) and image.info["icc_profile"]


def test_hdr_chunks_and_metadata(tmp_path):
    metadata = Metadata(xmp=b"<x/>", resolution=(300, 150))
    data = written(np.zeros((2, 2, 3), np.uint16), "rec2100-pq", peak=800, display_peak=1000, metadata=metadata)
    head = data[: data.index(b"IDAT")]
    assert b"cICP\x09\x10\0\1" in head and b"cLLI" + struct.pack(">II", 8_000_000, 0) in head
    assert b"mDCV" + struct.pack(">8HI", 35400, 14600, 8500, 39850, 6550, 2300, 15635, 16450, 10**7) in head
    assert read_pixels(data)[1].metadata == metadata
    (tmp_path / "a.png").write_bytes(data)
    assert judge("exiftool", "-s3", "-PixelsPerUnitX", "-Warning", tmp_path / "a.png").split()[0] == "11811"


@pytest.mark.parametrize(("kind", "colours", "alpha"), [(0, 1, 0), (2, 3, 0), (4, 1, 1), (6, 3, 1)])
@pytest.mark.parametrize("bits", [8, 16])
def test_narrow_range_keeps_what_lies_above_white(bits, kind, colours, alpha):
    codes = np.array([[code << bits - 8] * colours + [2**bits - 1] * alpha for code in (4, 16, 235, 254)])
    row = codes.astype(f">u{bits // 8}").tobytes()
    pixels, picture = read_pixels(png(row, 4, bits, kind, cICP=bytes([9, 18, 0, 0])))
    assert np.allclose(pixels[0], [[level] * colours + [1] * alpha for level in (0, 0, 1, 238 / 219)])
    assert (pixels.dtype, picture.depth, picture.tags.has_super_whites) == (np.float32, str(bits), True)


def test_narrow_range_in_a_palette():
    data = png(b"\0", kind=3, cICP=bytes([1, 1, 0, 0]), PLTE=bytes([16, 235, 254]), tRNS=b"\x33")
    assert np.allclose(read_pixels(data)[0], [0, 1, 238 / 219, 0.2])


@pytest.mark.parametrize("interlace", [0, 1])
def test_apples_variant(interlace):
    # Adam7 puts the second pixel of a row in a pass of its own.
    lines = b"\0\x28\x3c\xc8\xff" + bytes(interlace) + b"\x14\x1e\x64\x80"
    stream = (b"IDAT", zlib.compress(lines, wbits=-15))
    pixels, picture = read_pixels(png_of((b"CgBI", b"P\0 \2"), header(2, 1, 8, 6, interlace), stream, END))
    assert pixels.tolist() == [[[200, 60, 40, 255], [100, 30, 20, 128]]]
    assert (picture.alpha, picture.warnings) == (Alpha.PREMULTIPLIED, [])


def test_a_still_picture_that_is_no_frame_is_announced():
    file, (still, frame) = io.BytesIO(), (Image.new("RGB", (2, 2), colour) for colour in ("red", "blue"))
    still.save(file, "PNG", save_all=True, default_image=True, append_images=[frame])
    pixels, picture = read_pixels(file.getvalue())
    assert pixels[0, 0].tolist() == [255, 0, 0] and "not a frame" in picture.warnings[0]
    file = io.BytesIO()
    still.save(file, "PNG", save_all=True, append_images=[frame])
    assert read_pixels(file.getvalue())[1].warnings == ["it is an animation of 2 frames; only the first is read"]


def test_hdr_without_a_code_for_its_primaries_is_warned_of():
    warnings, device = [], MatrixDevice.from_primaries("wide", ADOBE, (0.3127, 0.329), PQ)
    data = written(np.zeros((1, 1, 3), np.uint16), device, warn=warnings.append)
    assert b"iCCP" in data and b"cICP" not in data and "will not show it as HDR" in warnings[0]


def test_grey_hdr_is_tagged_as_hdr():
    assert b"cICP\1\x10\0\1" in written(np.zeros((1, 1, 1), np.uint16), GrayDevice("grey", PQ))


def test_the_resolution_in_exif_counts_unless_phys_gives_one():
    exif = Image.Exif()
    exif.update({282: 240, 283: 240})
    for options, expected in ({}, 240), ({"dpi": (300, 300)}, 300):
        file = io.BytesIO()
        Image.new("RGB", (3, 2)).save(file, "PNG", exif=exif, **options)
        assert read_pixels(file.getvalue())[1].metadata.resolution == (expected, expected)
