"""WebP, against Pillow and exiftool."""

import io

import numpy as np
import pytest
from jpeg_parts import exif
from mutating import read_mutations
from PIL import Image, ImageCms, ImageOps
from support import judge, read_pixels

from colorpipe.devices.named import DEVICES
from colorpipe.errors import FileError
from colorpipe.formats.picture import Alpha, Metadata, Output
from colorpipe.formats.webp import write as webp_write

RGBA = np.random.default_rng(1).integers(0, 256, (16, 24, 4), np.uint8)


def saved(pixels, **options):
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, "WEBP", **options)
    return file.getvalue()


@pytest.mark.parametrize("samples", [3, 4])
@pytest.mark.parametrize("lossless", [False, True])
def test_reading(samples, lossless):
    exif = Image.Exif()
    exif[274] = 6
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    data = saved(RGBA[..., :samples], lossless=lossless, exif=exif, icc_profile=profile, xmp=b"<x/>")
    pixels, picture = read_pixels(data)
    assert np.array_equal(pixels, ImageOps.exif_transpose(Image.open(io.BytesIO(data))))
    assert (picture.tags.device, picture.metadata.xmp) == (DEVICES["srgb"], b"<x/>")


def test_animation():
    first, second = np.zeros_like(RGBA), RGBA | 1
    first[4:8, 4:8] = 255  # a frame that is smaller than the canvas
    data = saved(first, save_all=True, append_images=[Image.fromarray(second)], lossless=True)
    pixels, picture = read_pixels(data)
    assert np.array_equal(pixels, first)
    assert "2 frames" in picture.warnings[0]
    assert np.array_equal(read_pixels(data, page=2)[0], second)


@pytest.mark.parametrize(("device", "samples", "shown"), [("gray", 2, [0, 0, 0, 1]), ("display-p3", 4, [0, 1, 2, 3])])
def test_writing(tmp_path, device, samples, shown):
    path, metadata = tmp_path / "o.webp", Metadata(xmp=b"<x/>", resolution=(300, 300))
    with path.open("wb") as file:
        output = Output(24, 16, DEVICES[device], "8", Alpha.STRAIGHT, metadata, quality=100)
        webp_write.write(file, output, [RGBA[..., :samples]])
    with Image.open(path) as image:
        assert np.array_equal(image, RGBA[..., shown])
        assert image.info["xmp"] == b"<x/>"
    assert judge("exiftool", "-s3", "-ColorSpaceData", "-XResolution", path).split() == ["RGB", "300"]


def test_damage():
    with pytest.raises(FileError, match="cut short"):
        read_pixels(saved(RGBA)[:-10])
    read_mutations(saved(RGBA, xmp=b"<x/>"), reach=80)


def resized(data, change=0):
    return data[:4] + (len(data) - 8 + change).to_bytes(4, "little") + data[8:]


def with_size(data, name, change):
    place = data.index(name) + 4
    size = int.from_bytes(data[place : place + 4], "little") + change
    return data[:place] + size.to_bytes(4, "little") + data[place + 4 :]


DAMAGE = {
    "size too large": lambda data: resized(data, 8),
    "size too small": lambda data: resized(data, -60),
    "no size": lambda data: data[:4] + bytes(4) + data[8:],
    "trailer": lambda data: data + b"left over, and more",
    "no last padding": lambda data: resized(data[:-1]),
    "no padding": lambda data: resized(data.replace(b"odd\0", b"odd")),
    "cut in XMP": lambda data: data[:-3],
    "long profile": lambda data: with_size(data, b"ICCP", 20),
    "short profile": lambda data: with_size(data, b"ICCP", -20),
    "endless EXIF": lambda data: with_size(data, b"EXIF", 1 << 30),
    "no flags": lambda data: data[:20] + b"\0" + data[21:],
    "false animation": lambda data: data[:20] + bytes([data[20] | 2]) + data[21:],
}


@pytest.mark.parametrize("lossless", [False, True])
@pytest.mark.parametrize("damage", DAMAGE)
def test_slight_damage_gives_the_clean_picture_and_a_warning(damage, lossless):
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    data = saved(RGBA, lossless=lossless, exif=exif({274: 6}) + b"odd", icc_profile=profile, xmp=b"<xy/>")
    pixels, picture = read_pixels(DAMAGE[damage](data))
    assert np.array_equal(pixels, ImageOps.exif_transpose(Image.open(io.BytesIO(data))))
    assert picture.tags.origin == "ICC profile" and picture.warnings and not read_pixels(data)[1].warnings
