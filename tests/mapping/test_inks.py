"""--preserve and --ink-limit. Little CMS says what the inks print as."""

import colour
import numpy as np
import pytest
import tifffile
from PIL import Image
from print_measures import LAB, little_cms
from support import COATED, NEWSPAPER, PRESS, UNCOATED, judge, run, shared

from colorpipe import Options, Pipeline, UsageError

RANDOM = np.random.default_rng(5).random((2000, 4))
BLACKS = np.outer(np.linspace(0, 1, 52), [0, 0, 0, 1])
ROUTES = [(COATED, UNCOATED), (COATED, NEWSPAPER), (UNCOATED, PRESS)]


def printed(inks, name):
    return little_cms(inks, shared(name).read_bytes(), LAB)


def difference(first, second, name):
    return colour.delta_E(printed(first, name), printed(second, name))


def between(source, destination, **options):
    return Pipeline(shared(source), shared(destination), Options(**options))


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("intent", ["appearance", "perceptual"])
def test_black_alone_stays_alone_and_other_colours_are_converted(route, intent):
    plain, keeping = between(*route, intent=intent), between(*route, intent=intent, preserve="black")
    inks = keeping(BLACKS)
    assert not inks[:, :3].any() and (inks[0, 3], inks[-1, 3]) == (0, 1) and (np.diff(inks[:, 3]) > 0).all()
    assert abs(printed(inks, route[1])[13, 0] - printed(plain(BLACKS), route[1])[13, 0]) < 2.5
    others = RANDOM[RANDOM[:, :3].max(axis=1) > 0.05]
    assert np.array_equal(keeping(others), plain(others))


@pytest.mark.parametrize("route", ROUTES)
def test_the_plate_is_kept_and_the_colour_too(route):
    source = np.vstack([Pipeline("srgb", shared(route[0]))(RANDOM[:, :3]), RANDOM[RANDOM.sum(axis=1) < 2.8]])
    keeping = between(*route, preserve="plate")
    inks = keeping(source)
    assert np.array_equal(inks[:, 3], source[:, 3]) and np.array_equal(keeping(BLACKS), BLACKS)
    assert difference(inks, between(*route)(source), route[1]).mean() <= 1
    assert route[1] != NEWSPAPER or keeping(RANDOM).sum(axis=1).max() <= 2.43


@pytest.mark.parametrize("preserve", ["black", "plate"])
def test_black_stays_through_a_render_and_a_device_link(here, preserve):
    tifffile.imwrite("in.tif", np.rint(BLACKS[None] * 255).astype("u1"), photometric="separated", metadata=None)
    options = "--from", shared(COATED), "--to", shared(UNCOATED), "--preserve", preserve, "--ink-limit", "240"
    run("render", "in.tif", *options, "--dither", "-o", "ours.tif")
    run("lut", *options, "--size", "13", "-o", "link.icc")
    judge("cctiff", "-N", "link.icc", "in.tif", "argyll.tif")
    judge("tificc", "-llink.icc", "in.tif", "lcms.tif")
    for name in "ours", "argyll", "lcms":
        inks = tifffile.imread(f"{name}.tif")[0]
        assert not inks[:, :3].any() and (inks[0, 3], inks[-1, 3]) == (0, 255)


@pytest.mark.parametrize(("name", "limit"), [(COATED, 260), (COATED, 200), (UNCOATED, 240)])
def test_the_ink_limit_costs_little_more_than_it_must(name, limit):
    codes = RANDOM[:, :3] ** 2
    plain, limited = (Pipeline("srgb", shared(name), Options(ink_limit=each))(codes) for each in (None, limit))
    totals = 100 * plain.sum(axis=1)
    assert 100 * limited.sum(axis=1).max() <= limit
    assert np.array_equal(limited[totals < limit - 1], plain[totals < limit - 1])
    every = np.indices((21,) * 4).reshape(4, -1).T / 20
    allowed, heavy = printed(every[np.abs(100 * every.sum(axis=1) - limit + 20) <= 20], name), totals > limit
    searched = [colour.delta_E(allowed, wanted).min() for wanted in printed(plain[heavy][:20], name)]
    assert difference(limited[heavy][:20], plain[heavy][:20], name).mean() <= np.mean(searched) + 0.3


@pytest.mark.parametrize("options", [(), ("--dither",), ("--intent", "relative")])
def test_no_pixel_passes_the_limit(here, options):
    Image.fromarray(np.random.default_rng(1).integers(0, 90, (1000, 1001, 3), np.uint8)).save("in.tif")
    run("render", "in.tif", "--to", shared(COATED), "--ink-limit", "220%", *options, "-o", "out.tif")
    assert 215 < tifffile.imread("out.tif").sum(axis=2).max() / 2.55 <= 220


@pytest.mark.parametrize("preserve", ["none", "black", "plate"])
def test_the_limit_holds_within_one_profile(preserve):
    assert between(COATED, COATED, ink_limit=230, preserve=preserve)(RANDOM).sum(axis=1).max() <= 2.3


def test_the_limit_holds_on_a_proofer_and_is_none_at_400():
    options = Options(proof=shared(NEWSPAPER), ink_limit=150)
    assert Pipeline("srgb", shared(COATED), options)(RANDOM[:, :3] ** 2).sum(axis=1).max() <= 1.5
    assert between(COATED, COATED, ink_limit=400)(np.ones(4)).min() == 1


def test_a_file_that_has_no_black_ink_is_named_and_so_is_jpegs_loss(small):
    options = "render", small, "--to", shared(PRESS), "-o", "out.jpg"
    assert "small.png: --preserve" in run(*options, "--preserve", "black", status=1).stderr
    assert "above --ink-limit" in run(*options, "--ink-limit", "200").stderr


def test_mistakes_are_named():
    for limit in (2.4, 401, float("nan"), "240"):
        with pytest.raises(UsageError, match="from 100 to 400"):
            Options(ink_limit=limit)
    for options in Options(ink_limit=240), Options(preserve="black"):
        with pytest.raises(UsageError, match="is for CMYK"):
            Pipeline("srgb", "tv", options)
    with pytest.raises(UsageError, match="CMYK source"):
        Pipeline("srgb", shared(PRESS), Options(preserve="plate"))
