"""The built-in spaces, against their makers' formulas as colour-science has them."""

import json
import subprocess
import sys
from pathlib import Path

import colour
import numpy as np
import PyOpenColorIO as ocio
import pytest
import tifffile
from dpx_files import dpx
from support import PHOTO, info, run

from colorpipe import Options, Pipeline, ProfileError, difference, load_profile, read_image, write_image
from colorpipe.profile.record import light_of

SLOG = "ocio:S-Log3 S-Gamut3.Cine"
UNMAPPED = Options(gamut="none")
CODES = np.random.default_rng(0).random((200, 3))
slog = colour.models.log_encoding_SLog3
pytestmark = pytest.mark.usefixtures("here")


@pytest.fixture(autouse=True)
def no_own_config(monkeypatch):
    monkeypatch.delenv("OCIO", raising=False)


def greys(*levels):
    return np.repeat(np.array(levels, float)[:, None], 3, axis=1)


def write_log(light, name="log.tif"):
    tifffile.imwrite(name, np.rint(slog(light) * 65535).astype(np.uint16), photometric="rgb")


def rendered(*arguments):
    run("render", *arguments, "--depth", "float", "-o", "out.exr")
    return read_image("out.exr")[0]


@pytest.mark.parametrize(
    ("name", "decode", "gamut", "adaptation"),
    [
        (SLOG, colour.models.log_decoding_SLog3, "S-Gamut3.Cine", "CAT02"),
        ("ocio:ARRI LogC3 (EI800)", colour.models.log_decoding_ARRILogC3, "ARRI Wide Gamut 3", "CAT02"),
        ("ocio:ARRI LogC4", colour.models.log_decoding_ARRILogC4, "ARRI Wide Gamut 4", "CAT02"),
        ("ocio:V-Log V-Gamut", colour.models.log_decoding_VLog, "V-Gamut", "Bradford"),
        ("ocio:ACEScct", colour.models.log_decoding_ACEScct, "ACEScg", "Bradford"),
        ("ocio:ACEScg", np.asarray, "ACEScg", "Bradford"),
        ("ocio:srgb_texture", colour.models.eotf_sRGB, "ITU-R BT.709", "Bradford"),
    ],
)
def test_a_scene_has_the_makers_colours(name, decode, gamut, adaptation):
    """Each maker chose its own adaptation to ACES."""
    aces = colour.RGB_to_RGB(decode(CODES), gamut, "ACES2065-1", adaptation)
    wanted = colour.RGB_to_RGB(aces, "ACES2065-1", "ITU-R BT.709", "Bradford")
    pipeline = Pipeline(name, "scene", UNMAPPED)
    assert (np.abs(pipeline(CODES) - wanted).max(axis=1) < 5e-4 * np.abs(wanted).max(axis=1) + 1e-5).all()
    ramp = greys(0.2, 0.4, 0.7, 1)
    assert pipeline(ramp) == pytest.approx(decode(ramp), rel=2e-5)
    assert np.ptp(pipeline(ramp), axis=1).max() < 1e-11


@pytest.mark.parametrize(
    "words",
    [
        ["--assume", SLOG],
        ["--assume", SLOG, "--from", "scene"],
        ["--from", "OCIO:slog3_sgamut3cine"],
        ["--set", f"from.device={SLOG.lower()}"],
        ["--from", "bare.yaml"],
        ["--from", "extending.yaml"],
        ["--assume", "bare.yaml"],
    ],
)
def test_sonys_grey_however_the_camera_is_named(words):
    Path("bare.yaml").write_text(f"device: {SLOG}")
    Path("extending.yaml").write_text(f"extends: {SLOG}")
    Path("log.dpx").write_bytes(dpx(greys(95, 420, 1023).astype(int)[None], fields=(3, 3)))
    assert rendered("log.dpx", *words, "--to", "scene")[0] == pytest.approx(greys(0, 0.18, 38.42), rel=3e-4, abs=1e-5)
    assert "looks flat" not in run("render", "log.dpx", *words, "--to", "srgb", "-o", "out.png").stderr
    printed = run("color", *words, "--code-max", "1023", "420,420,420", "--to", "scene", "--json").stdout
    assert json.loads(printed)[0]["match"]["code"] == pytest.approx([0.18] * 3, rel=1e-5)


@pytest.mark.parametrize("room", ["office", "hdr-pq", "print"])
@pytest.mark.parametrize("words", [["--assume", SLOG], ["--set", f"from.device={SLOG}"]])
def test_another_room_cuts_no_highlight_off(room, words):
    write_log(greys(0.18, 1, 4, 12, 24, 38)[None])
    assert (np.diff(rendered("log.tif", *words, "--from", room, "--to", "office")[0, :, 1]) > 1e-3).all()


def test_floats_above_the_largest_code_are_not_cut_off():
    codes = colour.models.log_encoding_ACEScct(greys(0.18, 1000, 30000)).astype(np.float32)
    tifffile.imwrite("log.tif", codes[None], photometric="rgb")
    light = rendered("log.tif", "--assume", "ocio:ACEScct", "--from", "office", "--to", "scene")[0, :, 1]
    assert light[2] > 10 * light[1] > 5000


def test_any_float_gives_a_finite_colour():
    codes = np.array([[np.nan, np.inf, -np.inf], [1e30, 1e30, 0], [-5, 3, 0.5]], np.float32)
    assert np.isfinite(Pipeline(SLOG, "srgb")(codes)).all()


def test_bright_blues_beyond_the_spectrum_stay_bright():
    codes = np.array([[0.3, 0.3, 0.85], [0.1, 0.1, 1], [0.91, 0.43, 0.94]])
    assert Pipeline(SLOG, "tv")(codes)[:, 2].min() > 0.9


def test_resizing_mixes_light():
    write_log(np.tile(greys(0.1, 3.9), (16, 16, 1)))
    assert rendered("log.tif", "--assume", SLOG, "--to", "scene", "--resize", "8")[2, 4] == pytest.approx(2, rel=2e-3)


def test_the_baked_path_agrees_with_the_exact_one():
    codes = np.random.default_rng(1).integers(0, 65536, (1000, 1000, 3), np.uint16)
    tifffile.imwrite("log.tif", codes, photometric="rgb")
    run("render", "log.tif", "--assume", SLOG, "--to", "tv", "-o", "out.tif")
    baked = tifffile.imread("out.tif")[:50]
    assert difference(baked, Pipeline(SLOG, "tv")(codes[:50]), "tv").max() < 1


@pytest.mark.parametrize("name", ["camera.cube", "camera.clf"])
def test_a_lut_shows_what_the_scene_would(name):
    run("lut", "--from", SLOG, "--to", "tv", "--gamut", "clip", "-o", name)
    light = (0.3 + CODES) * np.geomspace(0.02, 20, len(CODES))[:, None]
    codes = slog(colour.RGB_to_RGB(light, "ITU-R BT.709", "S-Gamut3.Cine")).astype(np.float32)
    lut = ocio.FileTransform(str(Path(name).absolute()), interpolation=ocio.INTERP_TETRAHEDRAL)
    ocio.Config.CreateRaw().getProcessor(lut).getDefaultCPUProcessor().applyRGB(codes)
    errors = difference(codes, Pipeline("scene", "tv", Options(gamut="clip"))(light), "tv")
    assert errors.mean() < 0.4 and errors.max() < 2


@pytest.mark.parametrize(
    ("name", "ours"),
    [
        ("sRGB - Display", "srgb"),
        ("Rec.1886 Rec.709 - Display", "rec709"),
        ("Rec.2100-PQ - Display", "hdr-pq"),
        ("Rec.2100-HLG - Display", "hdr-hlg"),
        ("scene_linear", "acescg"),
    ],
)
def test_a_standard_space_is_our_own_device_and_is_tagged_so(name, ours):
    assert load_profile(f"ocio:{name}") == load_profile(ours)
    run("render", PHOTO, "--resize", "16", "--to", f"ocio:{name}", "-o", "out.tif")
    assert info("out.tif")["device"] == load_profile(ours).device.name


def test_pq_is_absolute_in_other_primaries_too():
    profile = load_profile("ocio:ST2084-P3-D65 - Display")
    white = light_of(profile).decode(greys(colour.models.eotf_inverse_ST2084(203)).T)
    assert white[1] == pytest.approx(1)


@pytest.mark.parametrize("name", [SLOG, "ocio:Camera Rec.709", "ocio:lin_ciexyzd65_scene"])
def test_what_no_tag_describes_is_no_destination(name):
    assert "no colour tag" in run("render", PHOTO, "--to", name, "-o", "out.tif", status=2).stderr
    with pytest.raises(ProfileError, match="no colour tag"):
        write_image("out.exr", CODES[None], name)


def test_a_tag_overrules_the_profiles_camera():
    assert "overrules" in run("render", PHOTO, "--resize", "16", "--from", SLOG, "--to", "srgb", "-o", "a.png").stderr


@pytest.mark.parametrize("name", [SLOG, "ocio:ACEScg", "ocio:srgb_texture", "ocio:Rec.2100-HLG - Display"])
def test_a_shown_profile_loads_again(name):
    shown = json.loads(run("profile", "show", name, "--json").stdout)
    Path("again.yaml").write_text(json.dumps({key: value for key, value in shown.items() if key != "name"}))
    assert load_profile("again.yaml") == load_profile(name)


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("ocio:S-Log3 S-Gamut3.Cin", f"did you mean '{SLOG}'"),
        ("ocio:logc4", "'ocio:ARRI LogC4'"),
        ("S-Log3 S-Gamut3.Cine", f"did you mean '{SLOG}'"),
        ("ocio:V-Log - Curve", "no primaries"),
        ("ocio:Raw", "for data"),
        ("ocio:", "name one"),
    ],
)
@pytest.mark.parametrize("flag", ["--assume", "--from"])
def test_a_wrong_name_says_what_to_do(flag, name, said):
    assert said in run("info", PHOTO, flag, name, status=2).stderr


def test_other_profiles_do_not_load_the_library():
    code = "import sys, colorpipe; colorpipe.Pipeline('srgb', 'acescg'); sys.exit('PyOpenColorIO' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
