"""Photoshop documents."""

import struct

import colour
import numpy as np
import pytest
from mutating import read_mutations
from PIL import Image
from psd_files import BITMAP, CMYK, DUOTONE, GREY, INDEXED, LAB, MULTICHANNEL, RGB, psd, resource
from support import read_pixels, shared

from colorpipe.devices.icc.write import icc_of
from colorpipe.devices.named import DEVICES
from colorpipe.errors import FileError
from colorpipe.formats.picture import Alpha

DEEP = np.random.default_rng(1).integers(0, 65536, (5, 7, 6), np.uint16)
CODES = {8: (DEEP >> 8).astype(np.uint8), 16: DEEP, 32: (DEEP / 9000).astype(np.float32)}
COLOURS = CODES[8][..., :3]


def real(name):
    return read_pixels(shared(f"images/psd-tools/{name}"))


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize("compression", range(4))
@pytest.mark.parametrize(("mode", "colours", "bits"), [(RGB, 3, 8), (RGB, 3, 32), (GREY, 1, 16), (CMYK, 4, 16)])
def test_extra_channels_are_neither_colour_nor_transparency(mode, colours, bits, compression, large):
    stored = CODES[bits][..., : colours + 2]
    pixels, picture = read_pixels(psd(stored, mode, compression=compression, large=large, layers=2))
    assert np.array_equal(pixels, 65535 - stored[..., :4] if mode == CMYK else stored[..., :colours])
    assert picture.warnings == ["2 extra channels are dropped: not marked as transparency"]


def test_a_picture_of_several_bands():
    stored = np.tile(COLOURS, (40, 500, 1))
    for compression in range(4):
        assert np.array_equal(read_pixels(psd(stored, compression=compression))[0], stored)


def test_dropped_channels_are_named():
    kinds = b"\0\0\0\1" + b"".join(bytes(12) + bytes([kind]) for kind in (1, 2, 1))
    names = resource(1006, b"\x0cTransparency\x04Gold\x03Sky") + resource(1077, kinds)
    picture = read_pixels(psd(CODES[8], layers=-1, resources=names))[1]
    assert picture.warnings == ["2 extra channels are dropped: spot colour 'Gold', saved selection 'Sky'"]


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize(("mode", "bits"), [(RGB, 8), (RGB, 16), (RGB, 32), (GREY, 8), (CMYK, 16)])
def test_the_white_matte_is_removed(mode, bits, large):
    straight, top = np.array([0.8, 0.2, 0.1, 0.5][: {RGB: 3, GREY: 1, CMYK: 4}[mode]]), {8: 255, 16: 65535, 32: 1}[bits]
    stored = np.append(straight * 0.4 + 0.6, 0.4) * top + 0.5 * (bits < 32)
    pixels, picture = read_pixels(psd(stored.astype(CODES[bits].dtype)[None, None], mode, layers=-1, large=large))
    assert pixels[0, 0] / top == pytest.approx([*(1 - straight if mode == CMYK else straight), 0.4], abs=0.006)
    assert picture.alpha is Alpha.STRAIGHT and not picture.warnings


def test_transparency_with_no_matte_is_left_as_it_is():
    assert np.array_equal(read_pixels(psd(CODES[8][..., :4], layers=-1))[0], CODES[8][..., :4])


@pytest.mark.parametrize("bits", [8, 16])
def test_lab(bits):
    unit = 2 ** (bits - 8)
    stored = np.array([[[0.6 * (2**bits - 1), 168 * unit, 98 * unit]]]).round().astype(CODES[bits].dtype)
    d50, d65 = (colour.xy_to_XYZ(white) for white in ((0.3457, 0.3585), (0.3127, 0.329)))
    xyz = colour.chromatic_adaptation(
        colour.Lab_to_XYZ([60, 40, -30], (0.3457, 0.3585)), d50, d65, transform="Bradford"
    )
    assert read_pixels(psd(stored, LAB))[0][0, 0] == pytest.approx(xyz, abs=1e-4)


def test_32_bits_are_linear_in_the_profiles_primaries():
    device = read_pixels(psd(CODES[32][..., :3], resources=resource(1039, icc_of(DEVICES["adobe-rgb"]))))[1].tags.device
    assert device.is_linear and device.primaries[1] == pytest.approx([0.21, 0.71], abs=1e-3)
    assert read_pixels(psd(CODES[32][..., :1], GREY))[1].tags.is_linear


def test_indexed_bitmap_and_ink_modes():
    palette, indices = np.random.default_rng(2).integers(0, 256, (3, 256), np.uint8), np.uint8([[[3], [9]]])
    data = psd(indices, INDEXED, palette=palette.tobytes(), resources=resource(1047, b"\0\x09"))
    assert read_pixels(data)[0].tolist() == [[[*palette[:, 3], 255], [*palette[:, 9], 0]]]
    ink = COLOURS[..., :1] > 127
    assert np.array_equal(read_pixels(psd(ink, BITMAP))[0], np.where(ink, 0, 255))
    assert "Duotone" in read_pixels(psd(COLOURS[..., :1], DUOTONE, palette=bytes(524)))[1].warnings[0]
    with pytest.raises(FileError, match="Multichannel"):
        read_pixels(psd(COLOURS, MULTICHANNEL))


def test_a_missing_merged_picture_is_named():
    white, flag = np.full((2, 2, 3), 255, np.uint8), resource(1057, b"\0\0\0\1\0")
    for stored in (white, white.astype(np.uint16)):
        with pytest.raises(FileError, match="Maximize Compatibility"):
            read_pixels(psd(stored, layers=2, resources=flag))
    assert "Maximize Compatibility" in read_pixels(psd(white, layers=2))[1].warnings[0]
    assert not read_pixels(psd(COLOURS, resources=flag))[1].warnings


def test_metadata_outlives_a_damaged_resource():
    exif, path = Image.Exif(), resource(2000, bytes(26), b"Path 1")
    exif[274] = 6
    blocks = [b"8BIM\x04\x0a\0\0\x7f\0\0\0", resource(1060, b"<xmp/>!"), resource(1028, b"\x1c\2\x50\0\1A"), path]
    blocks += [
        resource(1058, exif.tobytes()[6:]),
        resource(1005, struct.pack(">I2HI2H", 300 << 16, 2, 2, 150 << 16, 2, 2)),
    ]
    pixels, picture = read_pixels(psd(COLOURS, resources=b"".join(blocks)))
    found = picture.metadata
    assert np.array_equal(pixels, np.rot90(COLOURS, -1)) and "damaged image resource" in picture.warnings[0]
    assert (found.xmp, found.iptc, found.resolution) == (b"<xmp/>!", b"\x1c\2\x50\0\1A", (150, 300))
    assert found.exif and path in found.photoshop


def test_wrong_byte_counts():
    data = bytearray(psd(COLOURS))
    data[40:44] = bytes(4)
    pixels, picture = read_pixels(bytes(data))
    assert np.array_equal(pixels, COLOURS) and "byte counts" in picture.warnings[0]


@pytest.mark.parametrize("compression", range(4))
def test_damage(compression):
    data = psd(CODES[16][..., :4], compression=compression, layers=-1)
    for size in (20, 60, len(data) - 12):
        with pytest.raises(FileError, match="cut short"):
            read_pixels(data[:size])
    read_mutations(data, rounds=60)


@pytest.mark.parametrize("name", ["4x4_8bit_rgba.psd", "4x4_8bit_index_color.psd", "4x4_16bit_rgb.psd"])
def test_photoshops_own_files_give_one_picture(name):
    pixels, picture = real(name)
    expected = np.asarray(Image.open(shared("images/psd-tools/4x4_8bit_index_color.psd")).convert("RGB"))
    assert np.abs(pixels / np.iinfo(pixels.dtype).max * 255 - expected).max() < 2
    assert picture.tags.device == DEVICES["srgb"] and picture.metadata.xmp and picture.metadata.exif
    assert picture.warnings == ["1 extra channel is dropped: saved selection 'Alpha 1'"] * ("rgba" in name)


def test_photoshops_own_transparency_and_linear_light():
    assert real("gray0.psd")[1].alpha is Alpha.STRAIGHT
    pixels, picture = real("4x4_32bit_rgb.psd")
    assert picture.tags.device == DEVICES["linear-srgb"]
    assert colour.cctf_encoding(pixels[0, 0]) * 255 == pytest.approx([10, 0, 178], abs=1)
