"""A damaged TIFF, PNG, JPEG or EXIF block gives a picture or a clean error, and prints nothing."""

import contextlib
import io

import numpy as np
import pytest
from mutating import mutations
from PIL import Image, ImageCms
from png_checksums import with_right_checksums
from support import read_pixels

from colorpipe.errors import FileError
from colorpipe.formats.metadata.exif import corrected_exif

ROUNDS = 250
PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()


def exif_block():
    exif = Image.Exif()
    exif.update({271: "Maker", 274: 6, 282: 72.0, 34665: {40961: 1, 37500: b"a maker note"}})
    return exif.tobytes()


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
    for data in mutations(file.getvalue(), ROUNDS):
        with contextlib.suppress(FileError):
            read_pixels(with_right_checksums(data) if name == "PNG" else data, max_pixels=100_000)
    assert capfd.readouterr() == ("", "")


def test_mutated_exif():
    for block in mutations(exif_block()[6:], ROUNDS):
        with contextlib.suppress(ValueError):
            corrected_exif(block, width=1, height=1, is_srgb=True)
