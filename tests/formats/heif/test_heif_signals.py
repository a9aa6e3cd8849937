"""Colour, slight damage and extras, alike in AVIF and HEIC. Expected values are by ITU-T H.273's formulas."""

import struct
import zlib

import imagecodecs
import numpy as np
import pytest
from heif_files import PATCHES, coded, describing, heif, nclx
from support import read_pixels

from colorpipe.devices.named import DEVICES
from colorpipe.formats.boxes import box
from colorpipe.formats.heif.container import Item, Property
from colorpipe.utilities.samples import to_float

EXIF = b"II*\0\x08\0\0\0\1\0\x0f\1\2\0\4\0\0\0Ink\0\0\0\0\0"
ALPHA = {"avif": b"urn:mpeg:mpegB:cicp:systems:auxiliary:alpha", "heic": b"urn:mpeg:hevc:2015:auxid:1"}
XMP, XMP_TYPE = b"<x:xmpmeta xmlns:x='adobe:ns:meta/'/>", b"application/rdf+xml"


@pytest.fixture(params=["avif", "heic"])
def kind(request):
    if request.param == "heic":
        pytest.importorskip("pi_heif")
    return request.param


def expected(layout="yuv444p10le"):
    codes = PATCHES if "10" in layout else PATCHES & ~3
    y, (cb, cr) = (codes[0] - 64) / 876, (codes[1:] - 512) / 896
    red, blue = y + 1.4746 * cr, y + 1.8814 * cb
    return y[:, None] if "gray" in layout else np.stack([red, (y - 0.2627 * red - 0.0593 * blue) / 0.678, blue], 1)


def patches(data):
    pixels, picture = read_pixels(data)
    return to_float(pixels[8, 8:80:16]), picture


@pytest.mark.parametrize(
    "boxes",
    [[], [nclx(2, 2, 2)], [nclx(9, 2, 9)], [Property(b"colr", b"nclc\0\x09\0\x10\0\x09")]],
    ids=["none", "unspecified", "half", "nclc"],
)
@pytest.mark.parametrize("layout", ["yuv444p10le", "gray10le"])
def test_the_stream_says_what_the_box_does_not(kind, boxes, layout):
    pixels, picture = patches(heif(kind, coded(kind, *boxes, layout=layout)))
    assert pixels == pytest.approx(expected(layout).clip(0, 1), abs=0.002)
    assert (picture.tags.device.curve, picture.warnings) == (DEVICES["rec2100-pq"].curve, [])


def test_the_box_wins(kind):
    assert patches(heif(kind, coded(kind, nclx(12, 13, 9))))[1].tags.device == DEVICES["display-p3"]


@pytest.mark.parametrize("layout", ["yuv444p10le", "yuv420p10le", "yuv420p", "gray10le"])
def test_hlg_above_100_percent(kind, layout):
    pixels, picture = patches(heif(kind, coded(kind, layout=layout, transfer=18)))
    assert pixels == pytest.approx(expected(layout), abs=0.001 if "10" in layout else 0.005)
    assert picture.tags.has_super_whites and not picture.warnings


@pytest.mark.parametrize(("layout", "transfer"), [("gray10le", 18), ("gray10le", 16), ("gray", 18)])
def test_narrow_grey_with_alpha(kind, layout, transfer):
    alpha = coded(kind, Property(b"auxC", bytes(4) + ALPHA[kind] + b"\0"), layout=layout)
    alpha.references = {b"auxl": [1]}
    pixels, _ = patches(heif(kind, coded(kind, layout=layout, transfer=transfer), alpha))
    assert pixels[:, :1] == pytest.approx(expected(layout).clip(0, 1 if transfer == 16 else 2), abs=0.002)


def test_a_grid_of_many_tiles_with_alpha(kind):
    tiles = [coded(kind, transfer=18) for _ in range(50)]
    size = Property(b"ispe", struct.pack(">3I", 0, 800, 320))
    grid = Item(b"grid", b"", [size], {b"dimg": list(range(2, 52))}, [struct.pack(">4B2H", 0, 0, 4, 9, 800, 320)])
    alpha = Item(b"grid", b"", [size, Property(b"auxC", bytes(4) + ALPHA[kind] + b"\0")], extents=grid.extents)
    alpha.references = {b"auxl": [1], b"dimg": list(range(53, 103))}
    pixels, picture = patches(heif(kind, grid, *tiles, alpha, *[coded(kind, layout="gray10le")] * 50))
    assert pixels[:, :3] == pytest.approx(expected(), abs=0.001) and not picture.warnings
    assert 0.99 < pixels[3, 3] <= 1


@pytest.mark.parametrize(
    "options", ["", "scaling-list=default:sar=7\\:5:overscan=show", "temporal-layers=1:repeat-headers=1"]
)
def test_hevc_messages(options):
    pytest.importorskip("pi_heif")
    options = f"atc-sei=18:max-cll=640,100:{options}"
    tags = patches(heif("heic", coded("heic", nclx(9, 14, 9), transfer=14, options=options)))[1].tags
    assert (tags.device, tags.peak) == (DEVICES["rec2100-hlg"], 640)


def test_av1_metadata():
    item = coded("avif")
    item.properties[0] = Property(b"av1C", item.properties[0].body + b"\x2a\6\1\2\x80\0\x64\x80", True)
    assert patches(heif("avif", item))[1].tags.peak == 640


@pytest.mark.parametrize(("gamma", "is_hdr"), [(2.2, False), (6.8, True)])
def test_a_profile_beside_pq(kind, gamma, is_hdr):
    primaries = [0.708, 0.292, 1, 0.17, 0.797, 1, 0.131, 0.046, 1]
    profile = imagecodecs.cms_profile("rgb", whitepoint=[0.3127, 0.329, 1], primaries=primaries, gamma=gamma)
    picture = patches(heif(kind, coded(kind, Property(b"colr", b"prof" + profile), nclx(9, 16, 9))))[1]
    assert picture.tags.device.is_hdr == is_hdr
    assert ["--assume rec2100-pq" in warning for warning in picture.warnings] == [True] * (not is_hdr)


@pytest.mark.parametrize("damage", ["trailer", "zeros", "long box", "colour box", "crop", "lost EXIF", "bad EXIF"])
def test_slight_damage(kind, damage):
    crop = Property(b"clap", struct.pack(">8I", 99, 1, 99, 1, 0, 1, 0, 1), True)
    boxes = {"colour box": [Property(b"colr", b"nclx\0")], "crop": [crop]}.get(damage, [])
    exif = b"\xff" * 9 if damage == "bad EXIF" else bytes(4) + EXIF
    data = heif(kind, coded(kind, *boxes), describing(b"Exif", exif), describing(b"mime", XMP, XMP_TYPE))
    at = data.index(b"mdat") - 4
    data = {
        "trailer": data + b"written by a phone",
        "zeros": data + bytes(40),
        "long box": data[:at] + b"\1" + data[at + 1 :],
        "lost EXIF": data.replace(struct.pack(">2I", data.find(exif), len(exif)), struct.pack(">2I", 99999, 30)),
    }.get(damage, data)
    pixels, picture = patches(data)
    assert pixels == pytest.approx(expected().clip(0, 1), abs=0.002) and len(picture.warnings) == 1
    assert (picture.metadata.xmp, picture.metadata.exif) == (XMP, None if "EXIF" in damage else EXIF)


@pytest.mark.parametrize("start", [b"", bytes(4) + b"Exif\0\0", b"\0\0\0\6", b"\6\0\0\0Exif\0\0"])
def test_exif_behind_a_wrong_offset(start):
    picture = patches(heif("avif", coded("avif"), describing(b"Exif", start + EXIF)))[1]
    assert (picture.metadata.exif, picture.warnings) == (EXIF, [])


def test_compressed_xmp():
    item = describing(b"mime", zlib.compress(XMP), XMP_TYPE + b"\0deflate")
    assert patches(heif("avif", coded("avif"), item))[1].metadata.xmp == XMP


@pytest.mark.parametrize("wrapper", [b"mpvd", b"sefd", None])
def test_what_is_left_behind_is_named(kind, wrapper):
    depth = coded(kind, Property(b"auxC", bytes(4) + b"urn:mpeg:hevc:2015:auxid:2\0"), layout="gray10le")
    depth.references = {b"auxl": [1]}
    video = box(b"ftyp", b"mp42") + box(b"moov")
    data = heif(kind, coded(kind), depth) + (box(wrapper, b"MotionPhoto_Data", video) if wrapper else video)
    picture = patches(data)[1]
    assert (picture.metadata.left_behind, picture.warnings) == (["depth map", "motion-photo video"], [])
