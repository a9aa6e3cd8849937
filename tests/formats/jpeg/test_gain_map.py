"""Gain-map JPEGs, judged by libultrahdr and by their HDR twins."""

import struct

import colour
import imagecodecs
import numpy as np
import pytest
import tifffile
from gain_map_files import APPLE_XMP, apple_exif, iso
from jpeg_parts import XMP, jpeg, packet, segment
from PIL import Image
from reference import de00, pq_to_xyz, srgb_de00
from support import HDR_PHOTO, PHOTO, exiftool_tags, read_pixels, run, shared

import colorpipe
from colorpipe.devices.icc.write import icc_of
from colorpipe.devices.named import DEVICES


def test_ultra_hdr_has_our_sdr_render_as_its_base_and_libultrahdr_reads_it(here):
    for destination, name in (("hdr-pq", "ultra.jpg"), ("srgb", "sdr.png")):
        run("render", HDR_PHOTO, "--to", destination, "-o", name)
    assert srgb_de00(np.asarray(Image.open("ultra.jpg")), read_pixels(here / "sdr.png")[0]).mean() < 1
    wanted = pq_to_xyz(read_pixels(HDR_PHOTO)[0] / 65535) / 203
    linear = imagecodecs.ultrahdr_decode((here / "ultra.jpg").read_bytes())[..., :3].astype(float)
    assert de00(colour.RGB_to_XYZ(linear, "sRGB"), wanted).mean() < 1.3 and linear.max() > 3.5
    assert exiftool_tags("ultra.jpg")["MPF0:NumberOfImages"] == 2
    run("render", "ultra.jpg", "--to", "hdr-pq", "-o", "again.png")
    assert de00(pq_to_xyz(read_pixels(here / "again.png")[0] / 65535) / 203, wanted).mean() < 1.3
    assert "gain map" in run("render", "ultra.jpg", "--to", "srgb", "-o", "base.png").stderr
    assert np.array_equal(np.asarray(Image.open("base.png")), np.asarray(Image.open("ultra.jpg")))


@pytest.mark.parametrize("name", ["ultra-hdr-samples/Ultra_HDR_Samples_Originals_04.jpg", "made by libultrahdr"])
def test_gain_maps_are_applied_as_their_makers_meant(here, name):
    if name.endswith(".jpg"):
        data = shared(f"images/{name}").read_bytes()
        expected = colour.RGB_to_XYZ(imagecodecs.ultrahdr_decode(data)[::16, :, :3], "Display P3")
    else:
        linear = colour.cctf_decoding(np.asarray(Image.open(PHOTO).convert("RGBA")) / 255) * [3, 3, 3, 1]
        data = imagecodecs.ultrahdr_encode(linear.astype("f2"), gamut=0, nits=609)
        expected = colour.RGB_to_XYZ(linear[..., :3], "sRGB")
    pixels, picture = read_pixels(bytes(data), hdr=True)
    ours = picture.tags.device.to_xyz(pixels[:: len(pixels) // len(expected)].reshape(-1, 3).T).T
    # Averaged over runs of pixels, since each side has its own compression noise.
    assert de00(*(xyz.reshape(-1, 40, 3).mean(axis=1) for xyz in (ours, expected))).mean() < 1


def test_a_three_channel_gain_map_gives_the_light_of_its_hdr_twin():
    pixels, picture = read_pixels(shared("images/libavif/seine_sdr_gainmap_srgb.jpg"), hdr=True)
    twin = pq_to_xyz(read_pixels(shared("images/libavif/seine_hdr_rec2020.avif"))[0] / 65535) / 203
    assert picture.tags.device.to_xyz(pixels.reshape(-1, 3).T).mean(axis=1) == pytest.approx(
        twin.mean((0, 1)), rel=0.01
    )


def test_a_damaged_gain_map_is_never_dropped_without_a_word(small):
    run("render", small, "--to", "hdr-pq", "-o", "ultra.jpg")
    clean = np.fromfile("ultra.jpg", np.uint8)
    assert "gain map is not used" in read_pixels(clean[:-200].tobytes(), hdr=True)[1].warnings[0]
    rng = np.random.default_rng(0)
    starts = [clean.tobytes().index(b"MPF\0"), clean.tobytes().rindex(b"urn:iso")]
    for _ in range(150):
        data = clean.copy()
        data[rng.choice(starts) + rng.integers(0, 90, 2)] = rng.integers(0, 256, 2)
        try:
            pixels, picture = read_pixels(data.tobytes(), hdr=True)
        except colorpipe.FileError:
            continue
        assert np.isfinite(pixels).all() and (picture.tags.origin == "gain map" or picture.warnings)


def test_assume_names_the_picture_under_a_gain_map(small):
    run("render", small, "--to", "hdr-pq", "-o", "ultra.jpg")
    run("render", "ultra.jpg", "--to", "hdr-pq", "-o", "tagged.tif")
    assert not run("render", "ultra.jpg", "--to", "hdr-pq", "--assume", "srgb", "-o", "assumed.tif").stderr
    assert np.abs(tifffile.imread("tagged.tif") / 1 - tifffile.imread("assumed.tif")).mean() < 20


def with_map(gains, map_segments, *segments, **options):
    """The noise picture, with a second one that has these segments."""
    data = jpeg(kind="MPO", save_all=True, append_images=[Image.fromarray(gains)], **options)
    second = data.rindex(b"\xff\xd8\xff")
    longer = data[second : second + 2] + b"".join(map_segments) + data[second + 2 :]
    listed = data[:second].replace(struct.pack("<I", len(data) - second), struct.pack("<I", len(longer)), 1)
    return listed[:2] + b"".join(segments) + listed[2:] + longer


def test_apples_older_jpeg_has_its_headroom_in_the_maker_note():
    note = segment(0xE1, b"Exif\0\0" + apple_exif({33: 1.5, 48: 1}))
    data = with_map(np.full((8, 12), 128, np.uint8), [segment(0xE1, XMP + packet(APPLE_XMP))], note)
    gain = 1 + 3 * colour.models.oetf_inverse_BT709(128 / 255)
    expected = colour.cctf_decoding(read_pixels(data)[0] / 255) * gain
    assert read_pixels(data, hdr=True)[0] == pytest.approx(expected, rel=1e-4)
    assert "missing or cut short" in read_pixels(data[: data.rindex(b"\xff\xd8\xff")])[1].warnings[0]


def test_apples_stated_headroom_and_its_maker_note():
    data = shared("images/libavif/apple_gainmap_new.jpg").read_bytes()
    older = data.replace(b"HDRGainMapHeadroom", b"HDRGainMapSomewhat")
    # ExifTool reads 4.532783 in the XMP, and 1.519 and 0 in the maker note.
    assert [2 ** read_pixels(each)[1].gain_map.recovery.headroom for each in (data, older)] == pytest.approx(
        [4.532783, 8]
    )


@pytest.mark.parametrize("kind", ["iso", "adobe"])
def test_a_jpeg_may_have_the_hdr_picture_as_its_base(here, kind):
    values = 'h:BaseRenditionIsHDR="True" h:GainMapMax="2" h:OffsetHDR="0.02" h:OffsetSDR="0.01"'
    described = {
        "iso": segment(0xE2, b"urn:iso:std:iso:ts:21496:-1\0" + iso((2, 0), [(0, 2, 1, 0.02, 0.01)])),
        "adobe": segment(0xE1, XMP + packet(f'xmlns:h="http://ns.adobe.com/hdr-gain-map/1.0/" {values}')),
    }[kind]
    data = with_map(np.full((8, 12), 255, np.uint8), [described], icc_profile=icc_of(DEVICES["rec2100-pq"]))
    (here / "in.jpg").write_bytes(data)
    stored = np.asarray(Image.open("in.jpg"))
    expected = ((colour.models.eotf_ST2084(stored / 255) / 203 + 0.02) / 4 - 0.01).clip(0, 1)
    assert np.abs(colorpipe.read_image("in.jpg")[0] - colour.cctf_encoding(expected) * 255).max() < 0.6
    assert np.array_equal(colorpipe.read_image("in.jpg", hdr=True)[0], stored)
