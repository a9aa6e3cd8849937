"""Damage that leaves every pixel there gives the picture and a warning. Other damage is an error."""

import io
import struct

import numpy as np
import pytest
import tifffile
from PIL import Image
from support import read_pixels
from tiff_files import retagged, tiff, with_entry_changed, without

from colorpipe.errors import FileError

PIXELS = np.random.default_rng(1).integers(0, 9, (37, 41, 3)).cumsum(axis=1).astype(np.uint8)
LAYOUTS = [{}, {"rowsperstrip": 8}, {"tile": (16, 16)}]
COMPRESSIONS = [None, "lzw", "zlib", "packbits", "zstd", "jpeg"]


def by_libtiff(mode, compression):
    """Its directory follows its pixels."""
    file = io.BytesIO()
    Image.fromarray(PIXELS).convert(mode).save(file, "TIFF", compression=compression, strip_size=1000)
    return file.getvalue()


def assert_mended(data, clean, named):
    pixels, picture = read_pixels(data)
    assert np.array_equal(pixels, read_pixels(clean)[0]) and named in " ".join(picture.warnings)


def assert_counts_do_not_matter(clean):
    page = tifffile.TiffFile(io.BytesIO(clean)).pages[0]
    name, counts = "TileByteCounts" if page.is_tiled else "StripByteCounts", np.array(page.databytecounts)
    assert not read_pixels(clean)[1].warnings
    assert_mended(without(clean, name), clean, "byte counts")
    for wrong in (counts * 0, counts // 2, counts + 50_000):
        assert_mended(retagged(clean, **{name: wrong.tolist()}), clean, "byte counts")


@pytest.mark.parametrize("compression", COMPRESSIONS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_wrong_byte_counts(layout, compression):
    clean = tiff(PIXELS, compression=compression, **layout)
    assert_counts_do_not_matter(clean)
    with pytest.raises(FileError):
        read_pixels(clean[:-30])


@pytest.mark.parametrize(("mode", "compression"), [("RGB", "tiff_lzw"), ("L", "packbits"), ("YCbCr", "jpeg")])
def test_wrong_byte_counts_before_the_directory(mode, compression):
    assert_counts_do_not_matter(by_libtiff(mode, compression))


def test_a_fax_with_a_wrong_byte_count():
    assert_counts_do_not_matter(by_libtiff("1", "group4"))


def test_what_follows_a_short_strip_is_not_taken_for_pixels():
    data = retagged(tiff(np.stack([PIXELS, PIXELS])), ImageLength=38, RowsPerStrip=38)
    with pytest.raises(FileError, match="cut short"):
        read_pixels(data)


@pytest.mark.parametrize("target", [1, 8, 30, 300, 301, 1000, 4000, 2**31])
def test_a_broken_pointer_to_the_next_directory(target):
    clean = tiff(PIXELS)
    place = 10 + 12 * clean[8]
    data = clean[:place] + struct.pack("<I", target) + clean[place + 4 :]
    assert_mended(data, clean, "next page")
    assert len(read_pixels(data)[1].warnings) == 1


def test_a_trailer_is_harmless():
    assert np.array_equal(read_pixels(tiff(PIXELS, compression="zlib") + b"more" * 9)[0], PIXELS)


@pytest.mark.parametrize("tag", ["PhotometricInterpretation", "SamplesPerPixel", "BitsPerSample", "RowsPerStrip"])
@pytest.mark.parametrize("options", [{}, {"byteorder": ">", "bigtiff": True}])
def test_a_missing_tag_with_an_obvious_value(tag, options):
    clean = tiff(PIXELS.astype(np.uint16), rowsperstrip=16, **options)
    assert_mended(without(clean, tag), clean, tag)


@pytest.mark.parametrize(("mode", "compression"), [("L", None), ("P", None), ("RGBA", None), ("RGB", "jpeg")])
def test_a_missing_photometric_interpretation(mode, compression):
    clean = by_libtiff(mode, compression)
    assert_mended(without(clean, 262), clean, "PhotometricInterpretation")


def test_what_is_not_obvious_is_not_guessed():
    with pytest.raises(FileError, match="PhotometricInterpretation"):
        read_pixels(without(by_libtiff("CMYK", None), 262))
    with pytest.raises(FileError, match="Predictor"):
        read_pixels(with_entry_changed(tiff(PIXELS, compression="lzw", predictor=True), 317, 2, b"\x63"))


@pytest.mark.parametrize(("start", "replacement"), [(2, b"\x63\0"), (4, b"\xff" * 4), (8, b"\xff\xff\xff\x7f")])
@pytest.mark.parametrize(("tag", "named"), [(271, "Make"), (282, "XResolution"), (700, "XMP"), (34377, "Photoshop")])
def test_one_bad_tag_costs_that_tag_alone(tag, named, start, replacement):
    extra = [(271, 2, 0, "A maker"), (274, 3, 1, 3), (315, 2, 0, "An artist"), (700, 1, 6, b"<xmp/>")]
    clean = tiff(PIXELS, extratags=[*extra, (34377, 1, 8, b"8BIMmore")])
    data = with_entry_changed(clean, tag, start, replacement)
    assert_mended(data, clean, named)
    assert b"An artist" in read_pixels(data)[1].metadata.exif


@pytest.mark.parametrize("mode", ["L", "P", "RGB"])
def test_missing_bits_of_compressed_samples(mode):
    clean = by_libtiff(mode, "tiff_lzw")
    assert_mended(without(clean, 258), clean, "BitsPerSample")


def test_a_predictor_without_compression_and_planes_of_no_kind():
    assert_mended(
        with_entry_changed(tiff(PIXELS), 296, 0, struct.pack("<HHII", 317, 3, 1, 2)), tiff(PIXELS), "Predictor"
    )
    clean = tiff(PIXELS, compression="lzw")
    assert_mended(retagged(clean, PlanarConfiguration=0), clean, "PlanarConfiguration")


def test_a_predictor_that_says_none_is_no_damage():
    assert not read_pixels(with_entry_changed(tiff(PIXELS), 296, 0, struct.pack("<HHII", 317, 3, 1, 1)))[1].warnings


def test_tags_that_no_output_gets_are_named():
    extra = [(33550, "d", 3, (1, 1, 0)), (64321, "s", 0, "lot 7")]
    picture = read_pixels(tiff(PIXELS, extratags=extra, description="<?xml version='1.0'?><a/>", metadata=None))[1]
    assert picture.metadata.left_behind == ["GeoTIFF position", "private tag 64321", "XML description"]
    assert not read_pixels(tiff(PIXELS))[1].metadata.left_behind
