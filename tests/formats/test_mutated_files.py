"""A damaged TIFF, PNG, JPEG or EXIF block gives a picture or a clean error, and prints nothing."""

import contextlib
import io
import random
import zlib

import numpy as np
import pytest
from PIL import Image, ImageCms
from support import read_pixels

from colorpipe.errors import FileError
from colorpipe.formats.exif import corrected_exif

ROUNDS = 250
PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()


def exif_block():
    exif = Image.Exif()
    exif.update({271: "Maker", 274: 6, 282: 72.0, 34665: {40961: 1, 37500: b"a maker note"}})
    return exif.tobytes()


def mutations(data):
    chance = random.Random(1)
    for _ in range(ROUNDS):
        changed = bytearray(data)
        for _ in range(chance.randint(1, 3)):
            changed[chance.randrange(len(data))] = chance.choice([0, 1, 255, chance.randrange(256)])
        yield bytes(changed[: chance.randrange(len(data))] if chance.random() < 0.1 else changed)


def with_right_checksums(data):
    """So that a mutation reaches the parser behind the checksum."""
    data, start = bytearray(data), 8
    while (end := start + 8 + int.from_bytes(data[start : start + 4])) + 4 <= len(data):
        data[end : end + 4] = zlib.crc32(data[start + 4 : end]).to_bytes(4)
        start = end + 4
    return bytes(data)


@pytest.mark.parametrize(
    ("name", "mode", "options"),
    [
        ("PNG", "RGB", {"icc_profile": PROFILE, "exif": exif_block(), "dpi": (72, 72)}),
        ("PNG", "P", {"transparency": 1}),
        ("JPEG", "RGB", {"icc_profile": PROFILE, "exif": exif_block()}),
        ("JPEG", "CMYK", {"progressive": True}),
        ("TIFF", "RGBA", {"exif": exif_block()}),
        ("TIFF", "RGB", {"compression": "tiff_lzw"}),
        ("TIFF", "YCbCr", {"compression": "jpeg"}),
        ("TIFF", "1", {"compression": "group4"}),
    ],
)
def test_mutated_files(name, mode, options, capfd):
    file = io.BytesIO()
    Image.fromarray(np.arange(192, dtype=np.uint8).reshape(8, 8, 3)).convert(mode).save(file, name, **options)
    read_pixels(file.getvalue())
    for data in mutations(file.getvalue()):
        with contextlib.suppress(FileError):
            read_pixels(with_right_checksums(data) if name == "PNG" else data, max_pixels=100_000)
    assert capfd.readouterr() == ("", "")


def test_mutated_exif():
    for block in mutations(exif_block()[6:]):
        with contextlib.suppress(ValueError):
            corrected_exif(block, width=1, height=1, is_srgb=True)
