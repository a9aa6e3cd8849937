"""Gamut, tone and H-K mapping against their targets, measured with colour-science."""

import colour
import mapping_measures as measures
import numpy as np
import pytest
from PIL import Image
from reference import D65, de00, greys, matrix, pipeline, pq_to_xyz, srgb_de00, srgb_to_xyz, to_pq
from support import read_pixels, run, shared

from colorpipe.options import CHOICES

FORMULAS = CHOICES["hk"][1:]
WHITE = colour.xy_to_XYZ(D65)
RAMP = greys(np.linspace(0, 1, 1024))


def narrowing(**options):
    return pipeline("srgb", "srgb", {"device": "rec2020"}, **options)


def luminance(srgb_codes):
    return srgb_to_xyz(srgb_codes)[..., 1]


def ipt_hue(xyz):
    return np.angle(colour.XYZ_to_IPT(xyz) @ [0, 1, 1j], deg=True)


def distance_from_white(xyz):
    return np.linalg.norm(colour.xy_to_Luv_uv(colour.XYZ_to_xy(xyz)) - colour.xy_to_Luv_uv(D65), axis=-1)


@pytest.mark.parametrize("gamut", ["clip", "compress"])
def test_hue_is_kept_and_muted_colours_stay(gamut):
    shifts = measures.hue_shifts(narrowing(gamut=gamut))
    assert shifts.mean() <= 2 and shifts.max() <= 13
    assert measures.muted_shift(narrowing(gamut=gamut)) <= 0.5


@pytest.mark.parametrize("hk", CHOICES["hk"])
@pytest.mark.parametrize("gamut", CHOICES["gamut"])
def test_no_jumps(gamut, hk):
    assert measures.worst_jump(narrowing(gamut=gamut, hk=hk)) <= 1


def test_clip_moves_only_what_does_not_fit_and_not_far():
    outside, inside = measures.random_codes()
    assert measures.differences(narrowing(gamut="clip"), outside).mean() <= 6.5
    assert measures.differences(narrowing(gamut="clip"), inside).max() < 1e-3
    faces = np.clip(np.random.default_rng(0).uniform(-0.5, 1.5, (50_000, 3)), 0, 1)
    assert measures.differences(narrowing(gamut="clip"), measures.source_codes(srgb_to_xyz(faces))).max() < 0.02


def test_compress_keeps_gradations_and_corners():
    assert measures.flat_share(narrowing()) <= 0.05
    assert measures.corner_chromas(narrowing()).min() >= 0.85


def test_compress_does_nothing_where_the_source_fits():
    codes = np.random.default_rng(0).random((5000, 3))
    wider = pipeline("srgb", "srgb", None, {"device": "rec2020"})(codes)
    assert de00(measures.source_xyz(wider), srgb_to_xyz(codes)).max() < 1e-3
    # Adobe RGB has sRGB's blue, and overflows it on the green side only.
    blues = np.array([[0.0, 0.0, 0.8], [0.2, 0.1, 0.7]])
    plain, eased = (pipeline("srgb", "srgb", {"device": "adobe-rgb"}, gamut=gamut) for gamut in ("none", "compress"))
    assert srgb_de00(plain(blues), eased(blues)).max() < 0.3


@pytest.mark.parametrize("model", CHOICES["model"])
def test_every_model_is_mapped_smoothly(model):
    convert = pipeline("print", "slide", {"device": "rec2020"}, model=model, hk="hellwig2023")
    lab = measures.lab(srgb_to_xyz(convert(measures.ramps()[:100])))
    assert np.linalg.norm(np.diff(lab, axis=1), axis=2).max() < 7


@pytest.mark.parametrize(("highlights", "white"), [(0, 203), (0.5, 451), (1, 1000)])
@pytest.mark.parametrize("source", ["srgb", "print"])
def test_sdr_expands_into_hdr(source, highlights, white):
    expand, plain = pipeline(source, "hdr-pq", highlights=highlights), pipeline(source, "hdr-pq", tone="none")
    levels = pq_to_xyz(expand(RAMP))[:, 1]
    assert levels[0] < 1e-6 and levels[-1] == pytest.approx(white, abs=0.6) and (np.diff(levels) > 0).all()
    grey = colour.cctf_encoding(greys([0.18]))
    assert pq_to_xyz(expand(grey)) == pytest.approx(pq_to_xyz(plain(grey)), rel=0.03)


@pytest.mark.parametrize("destination", ["hdr-pq", "hdr-hlg"])
@pytest.mark.parametrize("level", [0.75, 1])
def test_colour_bars_stay_saturated_in_hdr(destination, level):
    bars = measures.CORNERS * level
    codes = pipeline("srgb", destination)(bars)
    xyz = pq_to_xyz(codes) if destination == "hdr-pq" else colour.models.eotf_BT2100_HLG(codes) @ measures.REC2020.T
    assert (distance_from_white(xyz) / distance_from_white(srgb_to_xyz(bars))).min() >= 0.95


def test_hdr_rolls_off_into_sdr():
    fit, plain = pipeline("hdr-pq", "srgb"), pipeline("hdr-pq", "srgb", tone="none")
    marks = to_pq(np.outer([0.18 * 203, 203, 1000], WHITE))
    grey, white, peak = luminance(fit(marks))
    assert grey == pytest.approx(luminance(plain(marks))[0], rel=0.15)
    assert white >= 0.6 and peak >= 0.98
    levels = luminance(fit(RAMP * marks[2]))
    assert (np.diff(levels) > 0).all()
    assert np.abs(np.diff(colour.cctf_encoding(levels), 2))[200:].max() < 1e-4


def test_hlg_scene_and_dimmer_hdr_roll_off_alike():
    assert (np.diff(luminance(pipeline("hdr-hlg", "srgb")(RAMP))) > 0).all()
    scene = luminance(pipeline("scene", "srgb")(greys(2.0 ** np.arange(-10, 15))))
    assert (np.diff(scene) > 0).all() and scene[10] >= 0.6 and scene[-1] >= 0.98
    dimmer = pipeline("hdr-pq", "hdr-pq", peak=4000, to_keys={"peak": 600})
    levels = pq_to_xyz(dimmer(to_pq(np.outer([100, 203, 1000, 4000], WHITE))))[:, 1]
    assert levels[[0, 3]] == pytest.approx([100, 600], rel=0.001) and 190 < levels[1] < levels[2] < 590


@pytest.mark.parametrize("tint", [[1, 0.1, 0.05], [1, 0.5, 0.1], [0.1, 1, 0.2], [0.1, 0.3, 1], [0.9, 0.1, 1]])
def test_bright_colours_go_to_white_at_one_hue(tint):
    exposures = 2.0 ** np.arange(0, 11)[:, None] * tint
    xyz = srgb_to_xyz(pipeline("scene", "srgb")(exposures))
    saturation = distance_from_white(xyz)
    assert (np.diff(saturation) < 1e-3).all() and saturation[-1] < 0.005
    assert np.abs(ipt_hue(xyz) - ipt_hue(exposures @ matrix("sRGB").T))[saturation > 0.01].max() < 5


def test_a_photograph_returns_from_hdr(here):
    photo = Image.open(shared("images/photos-cc0/Ashim_DSilva.jpg")).reduce(8)
    photo.save("in.png", icc_profile=None)
    run("render", "in.png", "--to", "hdr-pq", "-o", "hdr.png")
    run("render", "hdr.png", "--to", "srgb", "--gamut", "clip", "-o", "back.png")
    assert srgb_de00(read_pixels(here / "back.png")[0], np.asarray(photo)).mean() < 1


@pytest.mark.parametrize("keys", [{"black": 1.6}, {"flare": 0.02}])
def test_shadows_are_fitted_to_a_raised_black(keys):
    fit = pipeline("srgb", "srgb", None, keys)
    levels = luminance(fit(RAMP))
    assert levels[0] < 1e-6 and levels[-1] == pytest.approx(1) and (np.diff(levels) > 0).all()
    assert levels[20] > 0.6 * luminance(RAMP)[20]
    assert 0.0198 + 0.98 * levels[512] == pytest.approx(luminance(RAMP)[512], rel=0.01)  # mid-grey is matched
    dark = np.array([[0.12, 0.04, 0.03], [0.02, 0.05, 0.15]])
    assert (distance_from_white(srgb_to_xyz(fit(dark))) > 0.9 * distance_from_white(srgb_to_xyz(dark))).all()


def test_a_display_is_dimmed_until_the_adopted_white_fits():
    xyz = srgb_to_xyz(codes := pipeline("srgb", "srgb", None, {"white": "A"})(RAMP[100:]))
    assert np.abs(colour.XYZ_to_xy(xyz) - [0.44758, 0.40745]).max() < 1e-3
    assert codes[-1].max() == pytest.approx(1, abs=1e-3) and (np.diff(codes, axis=0) > 0).all()


def test_greys_have_no_kink_under_incomplete_adaptation():
    codes = pipeline("srgb", "slide-tungsten")(RAMP)[150:]
    assert (np.diff(codes, axis=0) > 0).all() and np.abs(np.diff(codes, 2, axis=0)).max() < 1e-4


def test_dither_is_seeded_and_keeps_the_mean(here):
    Image.fromarray(np.full((64, 64), 257 * 100 + 77, np.uint16)).save("in.png")
    for name in ("a.png", "b.png"):
        run("render", "in.png", "--to", "srgb", "--depth", "8", "--dither", "-o", name)
    pixels = np.asarray(Image.open("a.png"))
    assert pixels.mean() == pytest.approx(100.3, abs=0.03) and np.ptp(pixels, axis=2).max() == 0
    assert (here / "a.png").read_bytes() == (here / "b.png").read_bytes()


def test_peak_auto_measures_the_image(here):
    import tifffile

    tifffile.imwrite("in.tif", greys([0.1, 3.0])[None].astype("f4"), photometric="rgb")
    run("render", "in.tif", "--to", "srgb", "--peak", "auto", "-o", "out.tif")
    assert tifffile.imread("out.tif")[0, 1] == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize("gamut", ["clip", "compress"])
def test_hk_restores_apparent_lightness_and_keeps_chroma(gamut):
    off, half, on = (narrowing(gamut=gamut, hk="hellwig2023", hk_strength=strength) for strength in (0, 0.5, 1))
    errors = [measures.apparent_lightness_error(convert) for convert in (off, half, on)]
    assert errors[2] <= 0.8 * errors[0] and errors[2] < errors[1] < errors[0]
    assert (measures.corner_chromas(on) / measures.corner_chromas(off)).min() >= 0.8


@pytest.mark.parametrize("hk", FORMULAS)
def test_hk_moves_neither_greys_nor_colours_that_fit_nor_noise(hk):
    colours = np.concatenate([RAMP, measures.random_codes()[1]])
    assert srgb_de00(narrowing(gamut="clip", hk=hk)(colours), narrowing(gamut="clip")(colours)).max() < 0.01
    to_gray = pipeline("srgb", "srgb", None, {"device": "gray"}, hk=hk)
    assert to_gray(RAMP) == pytest.approx(RAMP[:, :1], abs=2e-4)
    assert to_gray(np.array([1.0, 0, 0])) > colour.cctf_encoding(0.2126) + 0.03
    noise = np.random.default_rng(0).integers(0, 7, (3000, 3), np.uint8)
    assert measures.lab(srgb_to_xyz(greys(to_gray(noise)[:, 0])))[:, 0].max() < 3


def test_a_grey_is_as_light_as_its_colour_looked():
    codes = np.random.default_rng(0).random((5000, 3))
    J, J_HK = measures.hellwig(srgb_to_xyz(codes))
    grey = pipeline("srgb", "srgb", None, {"device": "gray"}, hk="hellwig2023")(codes)
    assert np.abs(measures.hellwig(srgb_to_xyz(greys(grey[:, 0])))[0] - J_HK)[(J > 30) & (J_HK < 90)].max() < 1


def test_a_printers_gamut_is_mapped_smoothly_from_paper_to_its_black():
    import imagecodecs

    press = shared("icc/argyll-cmyk-proof/cmyk.icm")
    lab = imagecodecs.cms_profile("lab4")

    def printed(ink):
        pixels = (ink.reshape(1, -1, 4) * 100).astype("f4")
        found = imagecodecs.cms_transform(
            pixels, press.read_bytes(), lab, colorspace="cmyk", outcolorspace="lab", intent=1
        )
        return found.reshape(*ink.shape[:-1], 3)

    convert = pipeline("srgb", press)
    ink = convert(RAMP[::11])
    darkest = imagecodecs.cms_transform(
        np.zeros((1, 1, 3), "f4"), lab, press.read_bytes(), colorspace="lab", outcolorspace="cmyk", intent=1
    )
    assert ink[-1].max() == 0 and printed(ink)[0, 0] == pytest.approx(printed(darkest / 100)[0, 0, 0], abs=0.5)
    assert (np.diff(printed(ink)[:, 0]) > -0.05).all() and np.abs(printed(ink)[:, 1:]).max() < 2
    ramps = measures.ramps()[:200]
    before, after = measures.lab(srgb_to_xyz(ramps)), printed(convert(ramps))
    assert (
        np.linalg.norm(np.diff(after, axis=1), axis=2) - 2 * np.linalg.norm(np.diff(before, axis=1), axis=2)
    ).max() <= 1


def test_a_source_with_an_adopted_white_is_not_dimmed_again():
    warm = {"white": "A"}
    shown = pipeline("srgb", "srgb", None, warm)(greys([0.5, 1]))
    for keys in (None, warm):
        fit, plain = (pipeline("srgb", "office", warm, keys, tone=tone)(shown) for tone in ("fit", "none"))
        assert luminance(fit)[0] == pytest.approx(luminance(plain)[0], rel=0.15)
    hdr = pipeline("srgb", "hdr-pq", None, {"white": "D50"})(greys([1]))
    assert pipeline("hdr-pq", "srgb", {"white": "D50"}, peak=440)(hdr).min() > 0.99


@pytest.mark.parametrize("destination", ["tv", "cinema", "hdr-pq", "hdr-hlg"])
def test_black_is_code_zero_at_sixteen_bits(destination):
    assert pipeline("print", destination)(np.zeros((40, 3), np.uint16)).max() < 0.5 / 65535


def test_display_p3_red_does_not_turn_orange():
    red = measures.CORNERS[:1]
    assert srgb_de00(pipeline("display-p3", "srgb")(red), red).max() < 3
