import colour
import imagecodecs
import numpy as np
import pytest
from reference import de00, matrix
from support import judge, shared

from colorpipe.colorimetry.cie import ICC_WHITE, bradford
from colorpipe.devices.icc.read import read_icc
from colorpipe.devices.icc.write import icc_of
from colorpipe.devices.named import DEVICES

CODES = np.random.default_rng(0).random((400, 3))


@pytest.mark.parametrize(
    ("name", "space", "gamma"),
    [
        ("srgb", "sRGB", None),
        ("gamma22", "sRGB", 2.2),
        ("display-p3", "Display P3", None),
        ("adobe-rgb", "Adobe RGB (1998)", None),
        ("prophoto", "ProPhoto RGB", None),
        ("rec709", "ITU-R BT.709", 2.4),
        ("rec2020", "ITU-R BT.2020", 2.4),
        ("dci-p3", "DCI-P3", None),
        ("linear-rec2020", "ITU-R BT.2020", 1),
        ("acescg", "ACEScg", 1),
        ("aces2065", "ACES2065-1", 1),
    ],
)
def test_named_devices(name, space, gamma):
    linear = CODES**gamma if gamma else colour.RGB_COLOURSPACES[space].cctf_decoding(CODES)
    xyz = DEVICES[name].to_xyz(CODES.T)
    assert pytest.approx(linear @ matrix(space).T, abs=1e-6) == xyz.T
    assert pytest.approx(CODES, abs=1e-6) == DEVICES[name].from_xyz(xyz).T


def difference_from_little_cms(device, icc):
    codes = CODES[:, : device.channels].astype("f4")
    theirs = imagecodecs.cms_transform(
        codes[None].squeeze(-1) if device.channels == 1 else codes[None],
        icc,
        imagecodecs.cms_profile("xyz"),
        colorspace="gray" if device.channels == 1 else "rgb",
        outcolorspace="xyz",
        intent=1,
    )[0]
    ours = bradford(device.white_xyz, ICC_WHITE) @ device.to_xyz(codes.T)
    return de00(ours.T, theirs, colour.XYZ_to_xy(ICC_WHITE))


@pytest.mark.parametrize("name", [name for name, device in DEVICES.items() if not device.is_hdr])
def test_little_cms_reads_our_profiles_as_we_mean_them(name):
    assert difference_from_little_cms(DEVICES[name], icc_of(DEVICES[name])).mean() < 0.05
    assert read_icc(icc_of(DEVICES[name])) == DEVICES[name]


def test_an_hdr_profile_has_a_cicp_tag_that_wins(tmp_path):
    (tmp_path / "pq.icc").write_bytes(icc_of(DEVICES["rec2100-pq"]))
    assert "cicp" in judge("exiftool", "-v", tmp_path / "pq.icc")
    assert b"cicp\0\0\0\0\x09\x10\x00\x01" in icc_of(DEVICES["rec2100-pq"])  # ICC.1:2022, 10.3
    assert read_icc((tmp_path / "pq.icc").read_bytes()) == DEVICES["rec2100-pq"]


def test_public_matrix_profiles_agree_with_little_cms():
    paths = [*shared("icc/compact-icc").glob("*.icc"), shared("icc/lcms/ibm-t61.icc"), shared("icc/lcms/test5.icc")]
    for path in paths:
        device = read_icc(path.read_bytes())
        if device.channels < 4:
            assert difference_from_little_cms(device, path.read_bytes()).mean() < 0.1, path.name


def test_a_display_profiles_white_comes_from_chad():
    assert read_icc(shared("icc/compact-icc/DCI-P3-v4.icc").read_bytes()).white == (0.314, 0.351)


def test_mutated_profiles_give_a_device_or_a_clean_error():
    rng, refused = np.random.default_rng(0), 0
    for name in ("prophoto", "rec2100-hlg", "gray"):
        clean = np.frombuffer(icc_of(DEVICES[name]), np.uint8)
        for _ in range(300):
            data = clean[: len(clean) if rng.random() < 0.9 else rng.integers(1, len(clean))].copy()
            data[rng.integers(0, min(len(data), 600), 3)] = rng.integers(0, 256, 3)
            try:
                device = read_icc(data.tobytes())
            except ValueError:
                refused += 1
            else:
                assert np.isfinite(device.to_xyz(np.ones((device.channels, 1)))).all()
    assert 0 < refused < 900
