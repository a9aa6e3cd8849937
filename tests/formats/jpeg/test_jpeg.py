"""JPEG, against Pillow."""

import io

import imagecodecs
import numpy as np
import pytest
from PIL import Image, ImageCms, JpegImagePlugin
from support import read_pixels, shared

from colorpipe.devices.icc.read import read_icc
from colorpipe.devices.named import DEVICES
from colorpipe.errors import FileError
from colorpipe.formats.jpeg import write as jpeg_write
from colorpipe.formats.picture import Metadata, Output

NOISE = np.random.default_rng(1).integers(0, 256, (48, 64, 3), np.uint8)
LONG_PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes() + bytes(150_000)


def jpeg(mode="RGB", **options):
    file = io.BytesIO()
    Image.fromarray(NOISE).convert(mode).save(file, "JPEG", **options)
    return file.getvalue()


def written(pixels, device, **options):
    file = io.BytesIO()
    jpeg_write.write(file, Output(pixels.shape[1], len(pixels), device, "8", **options), [pixels])
    return Image.open(file)


@pytest.mark.parametrize("progressive", [False, True])
@pytest.mark.parametrize("mode", ["L", "RGB", "CMYK"])
def test_pixels_are_pillows_and_damage_is_an_error(mode, progressive):
    data = jpeg(mode, progressive=progressive)
    for harmless in (data, data + b"trailer\xff\xd8", data[:-2] + bytes(40) + data[-2:]):
        assert np.array_equal(read_pixels(harmless)[0], np.atleast_3d(Image.open(io.BytesIO(data))))
    for damaged in (data[:-100], data[:-100] + data[-2:], data[:-200] + data[-100:]):
        with pytest.raises(FileError):
            read_pixels(damaged)


def test_twelve_bits():
    pixels, picture = read_pixels(imagecodecs.jpeg8_encode(np.full((8, 8, 3), 4095, np.uint16), 100, bitspersample=12))
    assert picture.depth == "16" and pixels.min() == 65535


def test_a_profile_in_several_segments():
    data = jpeg(icc_profile=LONG_PROFILE)
    assert read_pixels(data)[1].tags.device.icc == LONG_PROFILE
    assert "missing" in read_pixels(data.replace(b"ICC_PROFILE\0\2", b"ICC_PROFILE\0\1"))[1].warnings[0]
    assert written(NOISE, read_icc(LONG_PROFILE)).info["icc_profile"] == LONG_PROFILE


def test_chroma_is_whole_from_quality_90():
    images = [written(NOISE, DEVICES["srgb"], quality=quality) for quality in (None, 90, 89)]
    assert [JpegImagePlugin.get_sampling(image) for image in images] == [0, 0, 2]


def test_grey_and_metadata():
    image = written(NOISE[..., :1], DEVICES["gray"], metadata=Metadata(xmp=b"<x/>", resolution=(300, 200)))
    assert (image.mode, image.info["dpi"], image.info["xmp"]) == ("L", (300, 200), b"<x/>")
    warnings = []
    written(NOISE, DEVICES["srgb"], metadata=Metadata(xmp=bytes(70_000)), warn=warnings.append)
    assert "XMP is dropped" in warnings[0]


def test_cmyk():
    device = read_pixels(shared("images/derived/flower_cmyk_icc.jpg"))[1].tags.device
    image = written(np.full((8, 8, 4), [0, 50, 100, 250], np.uint8), device, metadata=Metadata(resolution=(300, 300)))
    assert (image.getpixel((0, 0)), image.info["dpi"]) == ((0, 50, 100, 250), (300, 300)) and "adobe" in image.info
