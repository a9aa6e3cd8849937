"""Profiles that say what they are in a less usual way."""

import struct

import colour
import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image
from reference import greys, matrix, pipeline, pq_to_xyz, srgb_de00, srgb_to_xyz
from support import as_srgb, info, judge, read_pixels, run

from colorpipe.devices.icc.write import VERSION_2, assemble, fixed, legacy_text, tag

RAMP = np.linspace(0, 1, 1024)
SIGNALS = greys([0.2, 0.4, 0.58, 0.75])[None]
D50 = [0.9642, 1, 0.8249]


def profile(name, light, space="ITU-R BT.2020", kind=b"mntr", **more):
    curve = tag(b"curv", struct.pack(">I", len(light)) + np.rint(light * 65535).astype(">u2").tobytes())
    tags = {b"desc": legacy_text(name), b"wtpt": tag(b"XYZ ", fixed(D50))}
    tags |= {key.encode(): tag(key.encode(), body) for key, body in more.items()}
    if space is None:
        return assemble(VERSION_2, kind, b"GRAY", b"XYZ ", tags | {b"kTRC": curve})
    to_d50 = colour.adaptation.matrix_chromatic_adaptation_VonKries(matrix(space).sum(axis=1), D50, "Bradford")
    for letter, colorant in zip((b"r", b"g", b"b"), (to_d50 @ matrix(space)).T, strict=True):
        tags |= {letter + b"XYZ": tag(b"XYZ ", fixed(colorant)), letter + b"TRC": curve}
    return assemble(VERSION_2, kind, b"RGB ", b"XYZ ", tags)


def save(codes, icc, name="in.tif"):
    pixels = codes if codes.dtype == np.float32 else np.rint(codes * 65535).astype("u2")
    tifffile.imwrite(name, pixels, photometric="rgb" if codes.ndim == 3 else "minisblack", iccprofile=icc)


def luminances(name):
    run("render", name, "--to", "hdr-pq", "--gamut", "none", "--tone", "none", "-o", "pq.tif")
    return pq_to_xyz(tifffile.imread("pq.tif") / 65535)[0, :, 1]


@pytest.mark.parametrize(
    ("name", "light", "space"),
    [
        ("Rec. 2100 PQ", RAMP**2.2, "ITU-R BT.2020"),
        ("ITUR_2100_PQ_FULL", RAMP**4, "ITU-R BT.2020"),
        ("RGB_D65_DCI_Rel_PeQ", RAMP**4, "Display P3"),
        ("Untitled", colour.models.eotf_ST2084(RAMP) / 10000, "Display P3"),
        ("Grey", colour.models.eotf_ST2084(RAMP) / 10000, None),
    ],
)
def test_pq_by_name_or_by_curve(here, name, light, space):
    save(SIGNALS if space else SIGNALS[..., 0], profile(name, light, space))
    assert luminances("in.tif") == pytest.approx(colour.models.eotf_ST2084(SIGNALS[0, :, 0]), rel=0.01)


@pytest.mark.parametrize("space", ["ITU-R BT.2020", None])
def test_hlg_by_name_has_its_ootf(here, space):
    save(SIGNALS if space else SIGNALS[..., 0], profile("Rec.2100 HLG W203", RAMP**3, space))
    assert luminances("in.tif") == pytest.approx(colour.models.eotf_BT2100_HLG(SIGNALS)[0, :, 0], rel=0.01)


@pytest.mark.parametrize("name", ["ASUS PQ321 P3", "PQ studio", "Rec.2020 SDR from HLG"])
def test_other_names_stay_sdr(here, name):
    save(SIGNALS, profile(name, RAMP**2.2))
    assert info("in.tif")["profile"]["name"] == "srgb"


def test_an_hdr_profile_as_a_destination_gets_hdr_conditions(here):
    (here / "pq.icc").write_bytes(profile("Rec. 2100 PQ", RAMP**4))
    assert pipeline("srgb", "pq.icc")(SIGNALS) == pytest.approx(pipeline("srgb", "hdr-pq")(SIGNALS), abs=1e-3)


def test_an_sdr_profiles_own_curves_win_over_its_cicp_tag(here):
    (here / "709.icc").write_bytes(profile("709", colour.models.oetf_inverse_BT709(RAMP), "sRGB", cicp=b"\1\1\0\1"))
    Image.fromarray(np.array([[[16] * 3, [128] * 3]], np.uint8)).save("in.png")
    run("render", "in.png", "--to", "709.icc", "--depth", 16, "-o", "out.tif")
    judge("vips", "icc_transform", "out.tif", "shown.png", "srgb", "--embedded")
    assert np.asarray(Image.open("shown.png"))[0, :, 1] == pytest.approx([16, 128], abs=1)


@pytest.mark.parametrize("extension", ["png", "tif", "jxl"])
@pytest.mark.parametrize("transfer", ["pq", "hlg"])
def test_hdr_in_primaries_without_a_code_reads_back(here, transfer, extension):
    save(SIGNALS.repeat(8, axis=0), None)
    device = f"to.device={{primaries: adobe-rgb, white: D65, transfer: {transfer}}}"
    best = ["--quality", 100] if extension == "jxl" else []
    run("render", "in.tif", "--to", "hdr-pq", "--set", device, "--highlights", 0, *best, "-o", f"out.{extension}")
    assert info(f"out.{extension}")["conditions_from"] == "recorded"
    assert luminances(f"out.{extension}") == pytest.approx(203 * srgb_to_xyz(SIGNALS)[0, :, 1], rel=0.03)


def test_avif_refuses_them_before_any_work(here):
    device = "to.device={primaries: adobe-rgb, white: D65, transfer: pq}"
    assert "no CICP code" in run("render", "a.png", "--to", "hdr-pq", "--set", device, "-o", "b.avif", status=2).stderr


def test_a_straight_line_of_samples_is_linear_light(here):
    (here / "linear.icc").write_bytes(profile("Linear", RAMP, "ProPhoto RGB"))
    scene = greys([0.18, 4])
    assert pipeline("scene", "scene", None, {"device": "linear.icc"})(scene) == pytest.approx(scene, rel=1e-3)


def test_a_bounded_device_does_not_inherit_a_scenes_peak():
    codes = pipeline("scene", "scene", None, {"device": "srgb"})(greys([0.18]))
    assert codes == pytest.approx(colour.cctf_encoding(0.18), abs=1e-3)


@pytest.mark.parametrize(("pixels", "space"), [(SIGNALS[..., 0], "sRGB"), (SIGNALS, None)])
def test_a_profile_left_from_rgb_or_from_grey_gives_its_curve(here, pixels, space):
    save(pixels, profile("Linear", RAMP, space))
    assert as_srgb("in.tif") / 65535 == pytest.approx(colour.cctf_encoding(SIGNALS), abs=1e-3)
    assert "tone curve is used" in info("in.tif")["warnings"][0]


@pytest.mark.parametrize("space", ["sRGB", None])
def test_a_printers_file_is_unchanged_by_its_own_profile(here, space):
    (here / "press.icc").write_bytes(icc := profile("Press", 0.02 + 0.98 * RAMP**1.8, space, b"prtr"))
    save(SIGNALS if space else SIGNALS[..., 0], icc)
    run("render", "in.tif", "--to", "press.icc", "-o", "out.tif")
    assert np.array_equal(read_pixels(here / "out.tif")[0], read_pixels(here / "in.tif")[0])


@pytest.mark.parametrize("space", ["xyz", "float xyz", "lab2", "lab4"])
def test_values_that_are_xyz_or_lab(here, space):
    rgb = np.array([[[0.4, 0.2, 0.15], [0.15, 0.4, 0.3], [0.4, 0.4, 0.4]]])
    xyz = colour.sRGB_to_XYZ(rgb, colour.XYZ_to_xy(D50), "Bradford")
    lab = (colour.XYZ_to_Lab(xyz, colour.XYZ_to_xy(D50)) + np.array([0, 128, 128])) / [100, 255, 255]
    codes = {"xyz": xyz * 32768 / 65535, "float xyz": xyz.astype("f4")}.get(space, lab)
    save(codes, bytes(imagecodecs.cms_profile(space.split()[-1])))
    assert srgb_de00(as_srgb("in.tif", "--from", "srgb"), rgb).max() < 0.3
