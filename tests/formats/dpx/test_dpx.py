"""DPX."""

import colour
import numpy as np
import pytest
from by_ffmpeg import decoded, written
from dpx_files import dpx
from mutating import read_mutations
from support import read_pixels

from colorpipe.devices.named import DEVICES
from colorpipe.errors import FileError

DEEP = np.random.default_rng(1).integers(0, 65536, (4, 7, 4), np.uint16)
CODES = DEEP[..., :3] >> 6


def codes_of(pixels, bits):
    return np.rint(pixels / np.iinfo(pixels.dtype).max * (2**bits - 1))


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(("descriptor", "samples"), [(50, 3), (51, 4)])
@pytest.mark.parametrize(("bits", "packing"), [(8, 0), (10, 0), (10, 1), (10, 2), (12, 0), (12, 1), (12, 2), (16, 0)])
def test_depths_and_packings(bits, packing, descriptor, samples, order):
    codes = DEEP[..., :samples] >> 16 - bits
    pixels, picture = read_pixels(dpx(codes, bits, order=order, descriptor=descriptor, packing=packing))
    assert np.array_equal(codes_of(pixels, bits), codes) and not picture.warnings and picture.tags.device is None


@pytest.mark.parametrize(("bits", "packing", "descriptor", "layout"), [(12, 0, 50, "gbrp12le"), (10, 1, 6, "gray10le")])
def test_ffmpeg_unpacks_alike(here, bits, packing, descriptor, layout):
    data = dpx(DEEP[:, :6, : 1 if descriptor == 6 else 3] >> 16 - bits, bits, descriptor=descriptor, packing=packing)
    planes = decoded(data, "dpx", layout, "<u2").reshape(-1, 4, 6)
    assert np.array_equal(codes_of(read_pixels(data)[0], bits), np.roll(np.dstack(planes), 1, axis=2))


@pytest.mark.parametrize(("layout", "bits"), [("rgb24", 8), ("gbrp10le", 10), ("gbrp12le", 12), ("rgb48le", 16)])
def test_ffmpegs_files_are_not_linear(here, layout, bits):
    codes = (DEEP[..., :3] >> 16 - bits).astype("u1" if bits == 8 else "<u2")
    stored = np.moveaxis(codes[..., [1, 2, 0]], 2, 0) if layout.startswith("gbr") else codes
    pixels, picture = read_pixels(written(stored, layout, "out.dpx"))
    assert np.array_equal(codes_of(pixels, bits), codes) and not picture.warnings and picture.tags.device is None


@pytest.mark.parametrize(
    ("fields", "device"),
    [((6, 6), "rec709"), ((4, 6), "rec709"), ((17, 14), "rec2100-pq"), ((21, 16), "dci-p3"), ((22, 255), "srgb")],
)
def test_transfer_and_colorimetry(fields, device):
    picture = read_pixels(dpx(CODES, fields=fields))[1]
    assert picture.tags.device == DEVICES[device] and not picture.warnings


@pytest.mark.parametrize(("transfer", "word"), [(1, "log"), (3, "log"), (13, "log"), (2, "linear")])
def test_log_and_doubtful_files_get_a_message(transfer, word):
    (warning,) = read_pixels(dpx(CODES, fields=(transfer, transfer)))[1].warnings
    assert word in warning and "--assume" in warning


def test_floats_are_linear():
    pixels, picture = read_pixels(dpx(CODES / 64, 32))
    assert np.array_equal(pixels, CODES / 64) and picture.tags.is_linear


def test_narrow_range():
    pixels = read_pixels(dpx(np.array([[[64, 940, 1019]]]), fields=(6, 6), levels=(64, 940)))[0]
    assert pixels[0, 0] == pytest.approx([0, 1, 1.0902], abs=1e-4)


@pytest.mark.parametrize(("code", "weights"), [(6, "ITU-R BT.709"), (7, "ITU-R BT.601")])
def test_ycbcr(code, weights):
    y, cb, cr = colour.RGB_to_YCbCr([0.8, 0.3, 0.2], colour.WEIGHTS_YCBCR[weights], out_bits=10, out_int=True)
    for descriptor, row in ((100, [[cb, y], [cr, y]] * 3), (102, [[cb, y, cr]] * 6)):
        pixels = read_pixels(dpx(np.array([row]), descriptor=descriptor, fields=(code, code)))[0]
        assert pixels.shape == (1, 6, 3) and np.abs(pixels - [0.8, 0.3, 0.2]).max() < 0.002


@pytest.mark.parametrize(("orientation", "shown"), [(1, CODES[:, ::-1]), (2, CODES[::-1]), (4, CODES.swapaxes(0, 1))])
def test_orientation(orientation, shown):
    assert np.array_equal(codes_of(read_pixels(dpx(CODES, orientation=orientation))[0], 10), shown)


def test_metadata():
    data = bytearray(dpx(CODES))
    data[460:464], data[1920] = b"Ours", 1
    found = read_pixels(bytes(data))[1].metadata
    assert (found.text, found.left_behind) == ({"Copyright": "Ours"}, ["time code"])


def test_damage():
    for size in (100, 2048, -1):
        with pytest.raises(FileError, match="cut short"):
            read_pixels(dpx(CODES)[:size])
    read_mutations(dpx(CODES), reach=820)
