"""Gain maps in AVIF and HEIC, against the formulas of ISO 21496-1 and of Apple, and against their twins."""

import contextlib
import struct
from dataclasses import replace

import colour
import numpy as np
import pytest
from gain_map_files import apple_file, av1, gain_map_seeds, iso, iso_file, tone_map
from heif_files import PATCHES, coded, heif, nclx
from mutating import mutations
from reference import de00, matrix, pq_to_xyz, srgb_to_xyz
from support import info, read_pixels, run, shared

import colorpipe
from colorpipe.devices.named import DEVICES
from colorpipe.formats import open_picture
from colorpipe.formats.heif.container import Item, Property
from colorpipe.formats.picture import Request
from colorpipe.source.choice import SourceChoice
from colorpipe.source.resolve import resolve_source

RANDOM = np.random.default_rng(0)
CODES, GAINS = RANDOM.integers(0, 256, (2, 16, 24, 3), np.uint8)
LIGHT, GREY_GAINS = colour.cctf_decoding(CODES / 255), GAINS[..., 0].copy()
WHITE = np.full((16, 24, 3), 255, np.uint8)
TURN, HALF_TURN, MIRROR = Property(b"irot", b"\1", True), Property(b"irot", b"\2", True), Property(b"imir", b"\1", True)
CROP = Property(b"clap", struct.pack(">8i", 8, 1, 8, 1, -4, 1, 2, 1), True)
SEINE = "images/libavif/seine_"


@pytest.fixture(params=["avif", "heic"])
def kind(request):
    if request.param == "heic":
        pytest.importorskip("pi_heif")
    return request.param


def rendition(data, hdr):
    with open_picture(data, Request(max_pixels=200_000)) as opened:
        source = resolve_source(opened, SourceChoice(), "image", hdr=hdr)
        return np.concatenate(list(source.picture.bands())), source


def hdr_of(data):
    pixels, source = rendition(data, True)
    assert not source.warnings
    return pixels


def close(expected):
    return pytest.approx(expected, rel=2e-4, abs=2e-4)


@pytest.mark.parametrize("bits", [8, 10, 12])
def test_each_channel_has_its_own_range_gamma_and_offsets(bits):
    channels = [(-0.5, 2, 1, 0.01, 0.02), (0, 3, 2, 0, 0), (0.25, 1, 0.5, 0.05, 0.01)]
    gains = RANDOM.integers(0, 2**bits, CODES.shape, np.uint8 if bits == 8 else np.uint16)
    base = av1(CODES)
    least, most, gamma, before, after = np.transpose(channels)
    expected = (LIGHT + before) * 2 ** (least + (most - least) * (gains / (2**bits - 1)) ** (1 / gamma)) - after
    assert hdr_of(iso_file(base, av1(gains, bits=bits), tone_map(base, iso((0, 3), channels)))) == close(expected)


def test_an_unsigned_numerator_may_fill_its_32_bits():
    base = av1(WHITE)
    data = iso_file(base, av1(WHITE), tone_map(base, iso((0, 3), denominator=10**9)))
    assert rendition(data, True)[1].peak == pytest.approx(8 * 203)


def test_the_map_is_applied_in_the_alternates_primaries_where_it_says_so():
    base = av1(CODES)
    pixels, source = rendition(
        iso_file(base, av1(GAINS), tone_map(base, iso(base_colours=False), nclx(9, 16, 9))), True
    )
    assert source.profile.device == DEVICES["linear-rec2020"]
    wide = colour.RGB_to_RGB(LIGHT, "sRGB", "ITU-R BT.2020")
    assert pixels == pytest.approx(wide * 4 ** (GAINS / 255), abs=2e-3)


@pytest.mark.parametrize("transfer", [16, 18])
def test_an_hdr_base_gives_its_sdr_picture_in_the_alternates_primaries(transfer):
    codes = RANDOM.integers(300, 640, CODES.shape, np.uint16)
    base = av1(codes, bits=10, cicp=(9, transfer))
    data = iso_file(base, av1(GREY_GAINS), tone_map(base, iso((2, 0), [(0, 2, 1, 0.02, 0.01)]), nclx(12, 13, 6)))
    light = (colour.models.eotf_BT2100_PQ if transfer == 16 else colour.models.eotf_BT2100_HLG)(codes / 1023) / 203
    sdr = colour.RGB_to_RGB((light + 0.02) / 4 ** (GREY_GAINS[..., None] / 255) - 0.01, "ITU-R BT.2020", "Display P3")
    pixels, source = rendition(data, False)
    assert source.profile.device == DEVICES["display-p3"] and source.profile.name == "srgb" and not source.warnings
    assert colour.cctf_decoding(pixels / 65535) == pytest.approx(sdr.clip(0, 1), abs=1e-3)
    pixels, source = rendition(data, True)
    assert pixels / 65535 == close(codes / 1023) and source.profile.name == {16: "hdr-pq", 18: "hdr-hlg"}[transfer]


def test_a_grid_in_narrow_range_over_a_base_of_another_size(kind):
    size = Property(b"ispe", struct.pack(">3I", 0, 80, 128))
    grid = Item(b"grid", b"", [size], {b"dimg": [4, 5]}, [struct.pack(">4B2H", 0, 0, 1, 0, 80, 128)])
    base = coded(kind, nclx(1, 13, 9))
    data = iso_file(base, grid, None, *[coded(kind, layout="gray10le")] * 2, kind=kind)
    gains = 4 ** ((PATCHES[0] - 64) / 876).clip(0, 1).repeat(16)[:, None]
    expected = colour.cctf_decoding(read_pixels(heif(kind, base))[0] / 65535) * gains
    assert hdr_of(data) == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(
    ("of_base", "of_map", "stored", "shown"),
    [
        ([TURN, MIRROR], [TURN, MIRROR], np.copy, lambda each: np.rot90(each)[:, ::-1]),
        ([TURN], [], np.copy, np.rot90),
        ([TURN], [], np.rot90, np.rot90),
        ([HALF_TURN], [], np.copy, lambda each: each[::-1, ::-1]),
        ([], [MIRROR], np.fliplr, np.copy),
        ([CROP], [CROP], np.copy, lambda each: each[6:14, 4:12]),
        ([CROP], [], np.copy, lambda each: each[6:14, 4:12]),
        ([CROP], [], lambda each: each[6:14, 4:12], lambda each: each[6:14, 4:12]),
        ([CROP], [CROP], lambda each: each.repeat(2, 0).repeat(2, 1), lambda each: each[6:14, 4:12]),
    ],
)
def test_the_map_stays_over_a_turned_or_cropped_base(of_base, of_map, stored, shown):
    data = iso_file(av1(CODES, *of_base), av1(np.ascontiguousarray(stored(GAINS)), *of_map))
    assert hdr_of(data) == close(shown(LIGHT * 4 ** (GAINS / 255)))


def test_a_small_map_is_interpolated_between_its_pixels_centres():
    ramp = np.tile(np.arange(6, dtype=np.uint8) * 40, (4, 1))
    expected = np.interp(np.arange(24), 1.5 + 4 * np.arange(6), ramp[0] / 255)
    assert hdr_of(iso_file(av1(WHITE), av1(ramp)))[5, :, 0] == close(4**expected)


def test_the_tmap_may_be_the_primary_item():
    base = av1(CODES)
    data = iso_file(base, av1(GAINS), tone_map(base, iso(), TURN), primary=3)
    assert hdr_of(data) == close(np.rot90(LIGHT * 4 ** (GAINS / 255)))


def test_alpha_passes_and_grey_becomes_rgb():
    alpha = av1(GREY_GAINS, Property(b"auxC", bytes(4) + b"urn:mpeg:mpegB:cicp:systems:auxiliary:alpha\0"))
    data = iso_file(av1(CODES[..., 0].copy()), av1(GAINS), None, replace(alpha, references={b"auxl": [1]}))
    assert hdr_of(data) == close(np.dstack([LIGHT[..., :1] * 4 ** (GAINS / 255), GREY_GAINS / 255]))


@pytest.mark.parametrize(
    ("metadata", "version", "brands", "words"),
    [
        (iso(), 99, b"tmap", "later version"),
        (iso(versions=(99, 99)), 0, b"tmap", "later version"),
        (iso() + b"more", 0, b"tmap", "damaged"),
        (iso()[:-1], 0, b"tmap", "damaged"),
        (iso(denominator=0), 0, b"tmap", "damaged"),
        (iso(channels=[(0, 2, 0, 0, 0)]), 0, b"tmap", "out of range"),
        (iso(channels=[(2, 1, 1, 0, 0)]), 0, b"tmap", "out of range"),
        (iso((1, 1)), 0, b"tmap", "same headroom"),
        (iso((3, 1)), 0, b"tmap", "second HDR picture"),
        (iso(), 0, b"", "brand"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_map_that_cannot_be_used_gives_the_base_and_says_why(metadata, version, brands, words):
    base = av1(CODES)
    pixels, source = rendition(
        iso_file(base, av1(GAINS), tone_map(base, metadata, version=version), brands=brands), True
    )
    (warning,) = source.warnings
    assert np.array_equal(pixels, CODES) and "gain map is not used" in warning and words in warning


def test_a_later_writer_may_add_fields():
    base = av1(WHITE)
    assert hdr_of(iso_file(base, av1(WHITE), tone_map(base, iso(versions=(0, 99)) + b"more"))) == close(4)


def test_a_file_may_prefer_its_base():
    data = shared(f"{SEINE}hdr_gainmap_srgb.avif").read_bytes()
    at = data.index(b"altr") + 16
    source = rendition(data[:at] + data[at + 4 : at + 8] + data[at : at + 4] + data[at + 8 :], False)[1]
    assert source.profile.device.is_hdr and source.rendition is None
    assert "only the HDR picture: the file prefers" in source.warnings[0]


def test_damaged_samples_are_named_and_do_not_cost_the_base():
    gains = av1(GAINS)
    data = iso_file(av1(CODES), replace(gains, extents=[gains.data[:100]]))
    assert np.array_equal(rendition(data, False)[0], CODES)
    with pytest.raises(colorpipe.FileError, match="its gain map cannot be decoded"):
        rendition(data, True)


@pytest.mark.parametrize(
    ("notes", "stated", "headroom"),
    [
        ({33: 0.9, 48: 0.005}, "", 2**1.7),
        ({33: 0.9, 48: 1}, "", 2**1.5),
        ({33: 1.5, 48: 0.005}, "", 2**2.65),
        ({33: 1.5, 48: 1}, "", 2**2),
        ({33: 1.5, 48: 9}, "", 1),
        ({33: 0.9}, "", 3.482202),  # as in Skia's test of an iPhone 13 Pro
        ({33: 1.5, 48: 1}, 'HDRGainMap:HDRGainMapHeadroom="5.5"', 5.5),
    ],
)
def test_apples_headroom_and_formula(notes, stated, headroom):
    gains = colour.models.oetf_inverse_BT709(GREY_GAINS / 255)[..., None]
    data = apple_file(av1(CODES), av1(GREY_GAINS), notes, stated)
    assert hdr_of(data) == close(LIGHT * (1 + (headroom - 1) * gains))


def test_apples_map_turns_with_its_base(kind):
    def turned(*turn):
        base, gains = coded(kind, nclx(1, 13, 9), *turn), coded(kind, *turn, layout="gray10le")
        return hdr_of(apple_file(base, gains, {33: 1}, kind=kind))

    assert turned(TURN, MIRROR) == close(np.rot90(turned())[:, ::-1])


def test_apples_map_needs_a_headroom():
    assert "headroom" in rendition(apple_file(av1(CODES), av1(GREY_GAINS), {}), True)[1].warnings[0]


def test_iso_wins_over_apple_unless_it_is_unusable():
    base = av1(WHITE)
    assert hdr_of(apple_file(base, av1(WHITE), {33: 1}, "", tone_map(base, iso()))) == close(4)
    pixels, source = rendition(apple_file(base, av1(WHITE), {33: 1}, "", tone_map(base, iso(), version=1)), True)
    assert pixels == close(8) and "Apple's gain map is used" in source.warnings[0]


@pytest.mark.parametrize("name", ["sdr_gainmap_srgb", "sdr_gainmap_srgb_icc", "hdr_gainmap_srgb"])
def test_the_seine_is_one_picture_in_every_form(here, name):
    def blocks(xyz):  # each form has its own compression noise, some of which outlasts this
        return xyz.reshape(30, 10, 40, 10, 3).mean((1, 3))

    for to in ("srgb", "hdr-pq"):
        run("render", shared(f"{SEINE}{name}.avif"), "--to", to, "--depth", "16", "-o", f"{to}.tif")
    sdr, hdr = (read_pixels(here / f"{to}.tif")[0] / 65535 for to in ("srgb", "hdr-pq"))
    sdr_twin = srgb_to_xyz(read_pixels(shared(f"{SEINE}sdr_gainmap_srgb.jpg"))[0] / 255)
    hdr_twin = pq_to_xyz(read_pixels(shared(f"{SEINE}hdr_rec2020.avif"))[0] / 65535)
    assert de00(blocks(srgb_to_xyz(sdr)), blocks(sdr_twin)).mean() < 2
    assert de00(blocks(pq_to_xyz(hdr)) / 203, blocks(hdr_twin) / 203).mean() < 2


def test_camera_raws_auxiliary_maps_give_one_sdr_picture_from_any_primaries():
    def sdr(name, space):
        pixels, _ = colorpipe.read_image(shared(f"images/libavif/colors_hdr_{name}.avif"))
        return colour.cctf_decoding(pixels / 65535) @ matrix(space).T

    assert de00(sdr("p3", "Display P3"), sdr("srgb", "sRGB")).mean() < 1.5


def test_an_iphones_map_is_applied_as_apple_describes():
    pi_heif, path = pytest.importorskip("pi_heif"), shared("images/pillow-heif/iphone-gain-map.heic")
    file = pi_heif.open_heif(path)
    gains = colour.models.oetf_inverse_BT709(np.asarray(file.get_aux_image(52))[::8, ::8, None] / 255)
    expected = colour.cctf_decoding(np.asarray(file)[::16, ::16] / 255) * (1 + (2**1.8 - 1) * gains)
    assert np.abs(colorpipe.read_image(path, hdr=True)[0][::16, ::16] - expected).mean() < 0.001


def test_info_and_explain_say_which_picture_is_stored_and_which_is_taken(here):
    base = av1(CODES.astype(np.uint16) * 2, bits=10, cicp=(9, 16))
    (here / "in.avif").write_bytes(iso_file(base, av1(GAINS), tone_map(base, iso((2, 0)))))
    record = info("in.avif")
    assert record["tags"][-1] == "gain map of 2 stops (ISO 21496-1, HDR base)" and not record["warnings"]
    assert record["device"] == "rec2100-pq" and record["content_peak"] == 812
    for to, words in (("srgb", "applied, since the destination is SDR"), ("hdr-pq", "its HDR base")):
        assert words in run("render", "in.avif", "--to", to, "--explain", "-o", f"{to}.png").output


def test_mutated_files(kind):
    for seed in gain_map_seeds(kind):
        for index, data in enumerate(mutations(seed, 60, 1100)):
            with contextlib.suppress(colorpipe.FileError):
                assert np.isfinite(rendition(data, bool(index % 3))[0]).all()
