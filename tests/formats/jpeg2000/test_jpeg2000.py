"""JPEG 2000's boxes and codestreams."""

import io
import struct

import colour
import imagecodecs
import numpy as np
import pytest
from by_ffmpeg import written
from jpeg2000_files import cdef, codestream, colr, jp2, palette
from mutating import read_mutations
from PIL import Image
from support import judge, read_pixels

from colorpipe.devices.icc.write import icc_of
from colorpipe.devices.named import CINEMA_XYZ, DEVICES
from colorpipe.errors import FileError
from colorpipe.formats.boxes import box
from colorpipe.formats.picture import Alpha

CODES = np.random.default_rng(1).integers(0, 256, (16, 18, 5), np.uint8)
RGB = CODES[..., :3].copy()
CODED = codestream(RGB)
ADOBE = icc_of(DEVICES["adobe-rgb"])


@pytest.mark.parametrize(("bits", "samples"), [(1, 1), (4, 3), (8, 2), (8, 4), (12, 3), (16, 4)])
def test_depths(bits, samples):
    codes = np.random.default_rng(bits).integers(0, 2**bits, (16, 18, samples)).astype("u1" if bits <= 8 else "u2")
    for data in (codestream(codes, bits), jp2(codestream(codes, bits), colr(16 if samples > 2 else 17))):
        pixels, picture = read_pixels(data)
        assert np.array_equal(pixels, np.rint(codes / (2**bits - 1) * np.iinfo(codes.dtype).max))
        assert not picture.warnings


def test_signed_samples_are_raised_by_half():
    assert np.array_equal(read_pixels(codestream((RGB.astype(int) - 128).astype(np.int8)))[0], RGB)


def test_mixed_depths():
    # Reversible samples are coded about their middle, so these are the codes of a one-bit alpha.
    stored = np.dstack([RGB, 127 + CODES[..., 3] % 2])
    data = bytearray(codestream(stored))
    data[51] = 0
    assert np.array_equal(read_pixels(bytes(data))[0], np.dstack([RGB, CODES[..., 3] % 2 * 255]))


@pytest.mark.parametrize(("kind", "alpha"), [(1, Alpha.STRAIGHT), (2, Alpha.PREMULTIPLIED), (65535, Alpha.NONE)])
def test_channel_definitions(kind, alpha):
    data = jp2(codestream(CODES[..., :4].copy()), colr(16), cdef((kind, 0), (0, 3), (0, 2), (0, 1)))
    pixels, picture = read_pixels(data)
    assert np.array_equal(pixels, CODES[..., [3, 2, 1, 0][: 3 + (kind < 3)]]) and picture.alpha is alpha
    assert picture.warnings == ["1 extra channel is dropped"] * (kind > 2)


def test_palette():
    entries = np.random.default_rng(2).integers(0, 256, (256, 3), np.uint8)
    data = jp2(codestream(CODES[..., 0].copy()), colr(16), palette(entries))
    assert np.array_equal(read_pixels(data)[0], entries[CODES[..., 0]])


@pytest.mark.parametrize("boxes", [[colr(ADOBE)], [colr(16), colr(ADOBE, precedence=1)], [colr(20), colr(ADOBE)]])
def test_a_profile_is_not_applied_by_the_decoder(boxes):
    deep = RGB * np.uint16(257)
    pixels, picture = read_pixels(jp2(codestream(deep), *boxes))
    assert np.array_equal(pixels, deep) and picture.tags.device == DEVICES["adobe-rgb"]


def test_other_spaces():
    pixels, picture = read_pixels(jp2(codestream(CODES), colr(12)))
    assert np.array_equal(pixels, CODES) and (picture.channels, picture.alpha) == (4, Alpha.STRAIGHT)
    assert read_pixels(jp2(CODED, colr(21)))[1].tags.device == DEVICES["prophoto"]
    coded = box(b"colr", struct.pack(">B2x3HB", 5, 9, 16, 0, 128))
    assert read_pixels(jp2(CODED, coded))[1].tags.device == DEVICES["rec2100-pq"]
    assert "99 is not known" in read_pixels(jp2(CODED, colr(99)))[1].warnings[0]
    with pytest.raises(FileError, match="YCCK"):
        read_pixels(jp2(CODED, colr(13)))


@pytest.mark.parametrize(
    ("ranges", "lab"), [((100, 0, 170, 128, 200, 96), (60, 20, 42.353)), ((100, 0, 255, 128, 255, 128), (60, 30, 22))]
)
def test_lab(ranges, lab):
    coded = codestream(np.full((8, 8, 3), (153, 158, 150), np.uint8))
    pixels = read_pixels(jp2(coded, colr(14, struct.pack(">6I", *ranges) + b"\0D65")))[0]
    assert pixels[0, 0] == pytest.approx(colour.Lab_to_XYZ(lab), abs=1e-4)
    assert np.array_equal(
        *(read_pixels(jp2(coded, colr(14, p)))[0] for p in (b"", struct.pack(">6I", 100, 0, 170, 128, 200, 96)))
    )


@pytest.mark.parametrize(
    ("layout", "size", "steps"),
    [
        *[("yuv444p", 64, (1, 1)), ("yuv444p12", 64, (1, 1)), ("yuv420p", 64, (2, 2)), ("yuv420p", 65, (2, 2))],
        *[("yuv422p10", 64, (2, 1)), ("yuv411p", 64, (4, 1)), ("yuva420p", 64, (2, 2))],
    ],
)
def test_sycc(here, layout, size, steps):
    bits = int(layout.partition("p")[2] or 8)
    codes = colour.RGB_to_YCbCr(
        [0.8, 0.3, 0.2], colour.WEIGHTS_YCBCR["ITU-R BT.601"], out_bits=bits, out_legal=False, out_int=True
    )
    chroma = -(-size // steps[0]) * -(-size // steps[1])
    samples = np.repeat([*codes, 2**bits - 1], [size**2, chroma, chroma, size**2 * ("a" in layout)])
    planes = np.resize(samples.astype("u1" if bits == 8 else "u2"), (4, size, size))
    pixels, picture = read_pixels(written(planes, layout, "out.jp2", "-frames:v", 1, "-c:v", "libopenjpeg"))
    assert np.abs(pixels[..., :3] / np.iinfo(pixels.dtype).max - [0.8, 0.3, 0.2]).max() < 2.5 / 2**bits
    assert not picture.warnings


def test_digital_cinema():
    coded = bytearray(codestream(RGB * np.uint16(16), 12))
    coded[7] = 3
    for data in (bytes(coded), jp2(bytes(coded), colr(16))):
        assert read_pixels(data)[1].tags.device == CINEMA_XYZ


def test_high_throughput():
    assert np.array_equal(read_pixels(bytes(imagecodecs.htj2k_encode(RGB, reversible=True)))[0], RGB)


def test_metadata(here):
    resolution = box(b"res ", box(b"resc", struct.pack(">4H2b", 15000, 254, 30000, 254, 2, 2)))
    (here / "in.jp2").write_bytes(jp2(CODED, colr(16), resolution, after=box(b"xml ", b"<mix/>")))
    judge("exiftool", "-EXIF:Artist=Ann", "-Orientation#=6", "-XMP:Rights=Ours", "-IPTC:By-line=Bo", "in.jp2")
    pixels, picture = read_pixels(here / "in.jp2")
    found = picture.metadata
    assert np.array_equal(pixels, np.rot90(RGB, -1)) and found.resolution == (150, 300)
    assert b"Ann" in found.exif and b"Ours" in found.xmp and b"\x1c\2\x50\0\2Bo" in found.iptc
    assert found.left_behind == ["XML box"]


def test_slight_damage():
    whole = jp2(CODED, colr(16))
    length = whole.index(b"jp2c") - 4
    wrong = [whole[:length] + size.to_bytes(4) + whole[length + 4 :] for size in (200, 1 << 20)]
    for data in (CODED[:-2], whole[:-2], whole + b"\0\1\0\0uuid cut", *wrong):
        pixels, picture = read_pixels(data)
        assert np.array_equal(pixels, RGB) and picture.warnings


def test_missing_pixels():
    file = io.BytesIO()
    Image.fromarray(RGB).save(file, "JPEG2000", tile_size=(16, 8), num_resolutions=2)
    data = file.getvalue()
    assert np.array_equal(read_pixels(data)[0], RGB)
    for size in (50, 100, len(data) - 5, data.rindex(b"\xff\x90\0\x0a")):
        with pytest.raises(FileError, match="cut short"):
            read_pixels(data[:size])
    read_mutations(data, rounds=60, reach=160)


def test_a_comment_and_the_resolution_in_exif_are_kept():
    file, exif = io.BytesIO(), Image.Exif()
    Image.fromarray(RGB).save(file, "JPEG2000", comment="Plate 4")
    exif.update({282: 240, 283: 240})
    metadata = read_pixels(file.getvalue() + box(b"uuid", b"JpgTiffExif->JP2", exif.tobytes()))[1].metadata
    assert (metadata.text, metadata.resolution) == ({"Comment": "Plate 4"}, (240, 240))
    assert not read_pixels(CODED)[1].metadata.text
