"""TIFF, against the specification, tifffile and libtiff."""

import io
import tracemalloc

import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image
from support import read_pixels
from tiff_files import retagged, tiff

from colorpipe.devices.named import DEVICES, EQUAL_ENERGY_XYZ, RELATIVE_XYZ
from colorpipe.errors import FileError
from colorpipe.formats import open_picture
from colorpipe.formats.picture import DEPTH_TYPES, Alpha, Metadata, Output
from colorpipe.formats.tiff import write as tiff_write

PIXELS = np.random.default_rng(1).integers(0, 65536, (37, 41, 3), np.uint16)


@pytest.mark.parametrize("planar", [False, True])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"rowsperstrip": 5, "byteorder": ">"},
        {"tile": (16, 16), "bigtiff": True},
        {"compression": "lzw", "predictor": True, "rowsperstrip": 8},
        {"compression": "zlib", "tile": (32, 16), "byteorder": ">"},
    ],
)
def test_every_layout_gives_the_same_picture(options, planar):
    data = tiff(np.moveaxis(PIXELS, 2, 0), planarconfig="separate", **options) if planar else tiff(PIXELS, **options)
    assert np.array_equal(read_pixels(data)[0], PIXELS)
    with pytest.raises(FileError):
        read_pixels(data[:-9])


def test_depths_and_white_as_zero():
    assert read_pixels(tiff(np.array([[True, False]]), "miniswhite"))[0].ravel().tolist() == [0, 255]
    assert read_pixels(tiff(np.uint32([[0, 2**32 - 1]]), "minisblack"))[0].ravel().tolist() == [0, 65535]
    assert read_pixels(tiff(np.float64([[-1, 2.5]]), "minisblack"))[0].ravel().tolist() == [-1, 2.5]


def test_alpha_and_extra_channels():
    data = tiff(np.uint8([[[1, 2, 3, 4, 5]]]), planarconfig="contig", extrasamples=["unspecified", "assocalpha"])
    pixels, picture = read_pixels(data)
    assert (pixels.ravel().tolist(), picture.alpha) == ([1, 2, 3, 5], Alpha.PREMULTIPLIED)
    assert picture.warnings == ["1 extra channel is dropped"]


def test_lab_becomes_xyz():
    # White, and sRGB's red, which is (54.3, 80.8, 69.9) under D50; then its opposite in a*.
    pixels, picture = read_pixels(tiff(np.uint8([[[255, 0, 0], [138, 81, 70], [138, 256 - 50, 0]]]), "cielab"))
    assert (picture.tags.device, picture.depth) == (RELATIVE_XYZ, "8")
    assert np.allclose(pixels[0, :2], [[0.9505, 1, 1.089], [0.4124, 0.2126, 0.0193]], atol=0.003)
    assert pixels[0, 2, 0] < pixels[0, 2, 1] * 0.7


@pytest.mark.parametrize("subsampling", [(1, 1), (2, 1), (2, 2)])
def test_plain_ycbcr_is_read_as_libtiff_reads_it(subsampling):
    stored = (PIXELS[:8, :8] >> 8).astype(np.uint8)
    data = retagged(tiff(stored, "ycbcr", subsampling=(1, 1)), YCbCrSubSampling=subsampling)
    expected = imagecodecs.tiff_decode(data, asrgb=True)[..., :3]
    assert np.abs(read_pixels(data)[0].astype(int) - expected).max() <= 1


def test_logluv():
    # Y = 2 and (u', v') = (82.5, 192.5) / 410: four byte planes, each one literal byte (Larson, 1998).
    data = tiff(np.ones((1, 1, 3), np.int32))[:-12] + bytes([1, 65, 1, 0, 1, 82, 1, 192]) + bytes(4)
    data = retagged(data, Compression=34676, PhotometricInterpretation=32845, BitsPerSample=(16, 16, 16))
    pixels, picture = read_pixels(data)
    assert np.allclose(pixels, [1.929, 2, 2.136], rtol=0.005) and picture.tags.device == EQUAL_ENERGY_XYZ


def test_pages():
    data = tiff(np.stack([PIXELS, ~PIXELS]))
    assert "2 pages" in read_pixels(data)[1].warnings[0]
    pixels, picture = read_pixels(data, page=2)
    assert np.array_equal(pixels, ~PIXELS) and not picture.warnings
    with pytest.raises(FileError, match="no page 3"):
        read_pixels(data, page=3)


def test_colorimetry_tags():
    white, corners = (3127, 10000, 329, 1000), (68, 100, 32, 100, 265, 1000, 69, 100, 15, 100, 6, 100)
    data = tiff(PIXELS, extratags=[(318, 5, 2, white), (319, 5, 6, corners)])
    assert read_pixels(data)[1].tags.device == DEVICES["display-p3"]


def test_one_long_strip_is_streamed(tmp_path):
    tifffile.imwrite(tmp_path / "a.tif", shape=(4000, 3000, 3), dtype=np.uint16, photometric="rgb")
    tracemalloc.start()
    with open_picture(tmp_path / "a.tif") as picture:
        assert sum(map(len, picture.bands())) == 4000
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20e6


@pytest.mark.parametrize("compression", ["none", "deflate", "lzw", "zstd", "packbits"])
@pytest.mark.parametrize("depth", ["8", "16", "half", "float"])
@pytest.mark.parametrize("big", [False, True])
def test_libtiff_reads_what_is_written(big, depth, compression, monkeypatch):
    monkeypatch.setattr(tiff_write, "needs_bigtiff", lambda *_: big)
    monkeypatch.setattr(tiff_write, "_STRIP_BYTES", 1000)
    pixels, file = (PIXELS // 2).astype(DEPTH_TYPES[depth]), io.BytesIO()
    output = Output(41, 37, DEVICES["srgb"], depth, compression=compression, threads=2)
    tiff_write.write(file, output, [pixels[:10], pixels[10:]])
    assert np.array_equal(imagecodecs.tiff_decode(file.getvalue()), pixels)
    assert np.array_equal(read_pixels(file.getvalue())[0], pixels)


def test_written_tags():
    file, metadata = io.BytesIO(), Metadata(xmp=b"<x:xmpmeta/>", resolution=(300, 72.5))
    tiff_write.write(
        file, Output(1, 1, DEVICES["srgb"], "8", Alpha.PREMULTIPLIED, metadata), [np.ones((1, 1, 4), "u1")]
    )
    image = Image.open(file)
    assert (image.info["dpi"], image.info["xmp"], image.tag_v2[338]) == ((300, 72.5), metadata.xmp, (1,))
    assert image.info["icc_profile"] and not {270, 306} & set(image.tag_v2)
    assert read_pixels(file.getvalue())[1].metadata == metadata
