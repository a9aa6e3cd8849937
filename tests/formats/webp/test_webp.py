"""WebP, against Pillow and exiftool."""

import io

import numpy as np
import pytest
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
