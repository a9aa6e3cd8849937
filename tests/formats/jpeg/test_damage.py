"""Slight damage gives the pixels that Pillow finds in the clean file, and a warning. Lost pixels are an error."""

import io
import re

import imagecodecs
import numpy as np
import pytest
from jpeg_parts import NOISE, VIDEO, XMP, exif, jpeg, packet, segment, with_segments
from PIL import Image, ImageCms
from support import read_pixels

from colorpipe.errors import FileError
from colorpipe.formats.jpeg.decode import check_jpeg

KINDS = [
    {},
    {"mode": "L"},
    {"mode": "CMYK"},
    {"subsampling": 1, "optimize": True},
    {"progressive": True},
    {"restart_marker_blocks": 2},
    {"progressive": True, "restart_marker_rows": 1},
]
SPARE = bytes(range(1, 33))
PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()


def warnings_of(damaged, clean):
    pixels, picture = read_pixels(damaged)
    assert np.array_equal(pixels, np.atleast_3d(Image.open(io.BytesIO(clean))))
    return " ".join(picture.warnings)


@pytest.mark.parametrize("kind", KINDS)
def test_the_end(kind):
    data = jpeg(**kind)
    assert not warnings_of(data, data) and not warnings_of(data + bytes(99), data)
    assert not warnings_of(data[:-2] + segment(0xFE, b"late") * 2 + b"\xff" + data[-2:], data)
    for ending in (b"", b"\xff", bytes(99), SPARE, VIDEO):
        assert "end marker" in warnings_of(data[:-2] + ending, data)
    assert "32 bytes after its end" in warnings_of(data + SPARE, data)


@pytest.mark.parametrize("kind", KINDS)
def test_spare_bytes_before_each_marker(kind):
    data = jpeg(**kind)
    for marker in re.finditer(rb"\xff[\xc0-\xd7\xd9-\xee]", data):
        assert "spare bytes" in warnings_of(data[: marker.start()] + SPARE + data[marker.start() :], data)


@pytest.mark.parametrize("kind", KINDS)
def test_a_file_that_is_cut_is_refused_whatever_fills_it_up(kind):
    data = jpeg(**kind)
    for size in (len(data) - 3, len(data) - 30, len(data) // 2, data.rindex(b"\xff\xda")):
        for filling in (b"", bytes(len(data) - size), bytes(9000), b"\xff" * 900):
            with pytest.raises(FileError):
                read_pixels(data[:size] + filling)


@pytest.mark.parametrize("mode", ["L", "RGB"])
def test_blocks_left_over_are_not_taken_for_spare_bytes(mode):
    data = jpeg(mode)
    start = data.index(b"\xff\xda") + 20
    for place in range(start, start + 200, 10):
        with pytest.raises(FileError, match="damaged"):
            read_pixels(data[: place + 300] + data[place:])


@pytest.mark.parametrize("options", [{"bitspersample": 12}, {"bitspersample": 12, "lossless": True}])
def test_kinds_that_the_strict_decoder_lacks(options):
    data = bytes(imagecodecs.jpeg8_encode(NOISE.astype(np.uint16) * 16, 90, **options))
    assert np.array_equal(read_pixels(data[:-2])[0], read_pixels(data)[0])
    with pytest.raises(FileError, match="cut short"):
        read_pixels(data[:-9])
    with pytest.raises(FileError, match="damaged"):
        read_pixels(data[: len(data) // 2] + data[-2:])


@pytest.mark.parametrize("stated", [0, 65535])
@pytest.mark.parametrize("progressive", [False, True])
def test_a_late_height(progressive, stated):
    data = jpeg(progressive=progressive)
    height = re.search(rb"\xff[\xc0\xc2]", data).start() + 5
    after_scan = re.compile(rb"\xff[\xc4\xd9]").search(data, data.index(b"\xff\xda")).start()
    start = data[:height] + stated.to_bytes(2) + data[height + 2 : after_scan]
    assert "DNL" in warnings_of(start + segment(0xDC, b"\0\x20") + data[after_scan:], data)
    with pytest.raises(FileError):
        read_pixels(start + data[after_scan:])


def test_a_progressive_file_that_ends_early_says_so():
    data = jpeg(progressive=True)
    assert "lack detail" in read_pixels(data[: data.rindex(b"\xff\xda")] + b"\xff\xd9")[1].warnings[0]


def test_motion_jpeg_has_no_huffman_codes():
    data = jpeg()
    bare = data[: data.index(b"\xff\xc4")] + data[data.index(b"\xff\xda") :]
    assert "Motion JPEG" in warnings_of(bare, data) and not warnings_of(bare.replace(b"JFIF", b"AVI1"), data)
    assert "spare" in warnings_of(bare[:-2] + SPARE + bare[-2:], data)


@pytest.mark.parametrize("error", [-40, -2, -1, 1, 2, 30, 60000])
@pytest.mark.parametrize("wrong", range(3))
def test_a_wrong_length_costs_nothing(wrong, error):
    thumbnail = io.BytesIO()
    Image.new("RGB", (8, 8)).save(thumbnail, "JPEG")
    bodies = [
        (0xE1, b"Exif\0\0" + exif({274: 3}) + thumbnail.getvalue()),
        (0xE1, XMP + packet('photoshop:Credit="Studio"')),
        (0xE2, b"ICC_PROFILE\0\1\1" + PROFILE),
    ]
    data = with_segments(*(segment(*each, error * (index == wrong)) for index, each in enumerate(bodies)))
    pixels, picture = read_pixels(data)
    assert np.array_equal(pixels[::-1, ::-1], Image.open(io.BytesIO(jpeg()))) and len(picture.warnings) == 1
    assert picture.tags.origin == "ICC profile" and picture.metadata.xmp == bodies[1][1][len(XMP) :]


@pytest.mark.parametrize(
    ("parts", "warning"),
    [
        ([(3, 2), (1, 0), (2, 1)], ""),
        ([(1, 0), (1, 0), (2, 1), (3, 2)], "repeated"),
        ([(1, 0), (2, 1), (3, 2)] * 2, "repeated"),
        ([(0, 0), (1, 1), (2, 2)], "misnumbered"),
        ([(1, 0), (1, 1), (1, 2)], "misnumbered"),
        ([(1, 0), (3, 2)], "missing"),
        ([(1, 0), (2, 1)], "missing"),
        ([(1, 0), (1, 0), (3, 2)], "missing"),
    ],
)
def test_icc_segments(parts, warning):
    bodies = (b"ICC_PROFILE\0" + bytes([number, 3]) + PROFILE[200 * index :][:200] for number, index in parts)
    picture = read_pixels(with_segments(*(segment(0xE2, body) for body in bodies)))[1]
    assert (picture.tags.origin == "ICC profile") == (warning != "missing")
    assert warning in picture.warnings[0] if warning else not picture.warnings


def test_rgb_stays_rgb_when_an_editor_adds_jfif():
    data = jpeg(keep_rgb=True)
    assert not warnings_of(data, data) and not warnings_of(jpeg()[:20] + data[2:], data)


def test_mpo_has_pages():
    data = jpeg(kind="MPO", save_all=True, append_images=[Image.fromarray(~NOISE)])
    assert "2 pictures" in warnings_of(data, data)
    with Image.open(io.BytesIO(data)) as image:
        image.seek(1)
        assert np.array_equal(read_pixels(data, page=2)[0], image)
    with pytest.raises(FileError, match="only 2"):
        read_pixels(data, page=3)


def test_a_strip_is_checked_alike():
    check_jpeg(jpeg()[:-2], 48)
    with pytest.raises(ValueError, match="cut short"):
        check_jpeg(jpeg()[:-9], 48)
