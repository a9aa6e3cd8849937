"""--exposure. What it should give is what a file with more light in it gives."""

import json
import re
from pathlib import Path

import colour
import numpy as np
import PyOpenColorIO as ocio
import pytest
import tifffile
from PIL import Image
from scenes import REAL, mean_difference, rendered, room, save, scene_named
from support import COATED, HDR_PHOTO, PHOTO, read_pixels, run, shared

import colorpipe
from colorpipe.stages.border import without_border
from colorpipe.stages.survey import Survey

AUTO = ["--exposure", "auto"]


def chosen(path, *options):
    run("render", path, "--to", "srgb", *AUTO, "--check", "--report", "report.json", *options)
    return json.loads(Path("report.json").read_text())["files"][0]["options"]["exposure"]


def chosen_for(scene):
    return chosen(save(scene), "--from", "scene")


@pytest.mark.parametrize("stops", [-22, -1.5, 3, 12])
@pytest.mark.parametrize(
    "options",
    [
        [],
        ["--peak", "auto"],
        ["--from", "office"],
        ["--intent", "relative"],
        ["--set", "from.flare=1%"],
        ["--tone", "local"],
    ],
    ids=" ".join,
)
def test_it_is_the_same_as_scaling_the_file(here, stops, options):
    options = [*options, "--assume", "linear-srgb"]
    exposed = rendered(room() / 2**stops, "--exposure", stops, *options)
    assert np.abs(exposed - rendered(room(), *options)).max() < 5e-4


def test_so_it_is_on_the_baked_path(here):
    scene = room(900, 1200)
    assert np.abs(rendered(scene / 1024, "--exposure", "+10") - rendered(scene)).max() < 1e-4


@pytest.mark.parametrize(("profile", "curve"), [("srgb", "sRGB"), ("hdr-pq", "ST 2084")])
@pytest.mark.parametrize("destination", ["srgb", "slide", "hdr-pq"])
def test_it_scales_the_light_behind_a_curve(profile, curve, destination):
    code = np.random.default_rng(0).random((500, 3)) * 0.7
    dimmer = colour.cctf_encoding(colour.cctf_decoding(code, curve) / 4, curve)
    exposed = colorpipe.Pipeline(profile, destination, colorpipe.Options(exposure=-2))(code)
    assert np.abs(exposed - colorpipe.Pipeline(profile, destination)(dimmer)).max() < 1e-4


def test_a_peak_that_the_file_states_moves_with_it(here):
    def peak(*options):
        run("render", HDR_PHOTO, "--to", "srgb", "--check", "--report", "report.json", *options)
        return json.loads(Path("report.json").read_text())["files"][0]["options"]["peak"]

    assert peak("--exposure", "1") == 2 * peak()


def test_a_lut_holds_it(here):
    run("lut", "--from", "scene", "--to", "srgb", "--exposure", "9", "-o", "bright.clf")
    scene = room() / 512
    looked_up = scene.copy()
    processor = ocio.Config.CreateRaw().getProcessor(ocio.FileTransform(str(here / "bright.clf")))
    processor.getDefaultCPUProcessor().applyRGB(looked_up)
    assert mean_difference(looked_up, rendered(scene * 512)) < 0.2


@pytest.mark.parametrize("colour_given", [["--xyz", "19.0091,20,21.7812"], ["#7c7c7c"]])
def test_color_takes_it(colour_given):
    result = run("color", *colour_given, "--to", "srgb", "--exposure", "1", "--json")
    assert "#aaaaaa" in result.stdout  # 40% of white


@pytest.mark.parametrize("command", [["lut", "--from", "scene", "-o", "a.clf"], ["color", "#808080"]])
def test_auto_needs_a_picture(here, command):
    assert "needs an image" in run(*command, "--to", "srgb", *AUTO, status=2).stderr


@pytest.mark.parametrize("stops", ["nan", "inf", "41", "bright", ""])
def test_wrong_stops_are_refused(small, stops):
    assert "--exposure" in run("render", small, "--to", "srgb", "--exposure", stops, "-o", "a.png", status=2).stderr


@pytest.mark.parametrize("name", ["room", *REAL])
@pytest.mark.parametrize("tone", ["fit", "local"])
def test_auto_gives_a_brighter_scene_the_same_picture(here, name, tone):
    scene = scene_named(name)
    picture = rendered(scene, *AUTO, "--tone", tone)
    assert mean_difference(picture, rendered(scene * 300, *AUTO, "--tone", tone)) < 0.2
    assert 70 < picture.mean() * 255 < 150


def with_sun(scene):
    y, x = np.mgrid[: scene.shape[0], : scene.shape[1]] / len(scene)
    return np.where((np.hypot(y - 0.1, x - 0.2) < 0.03)[..., None], 1e6, scene)


def with_border(level):
    def bordered(scene):
        framed = np.random.default_rng(0).random((2 * len(scene), scene.shape[1] + 60, 3)) * level * scene.mean()
        framed[50 : 50 + len(scene), 30:-30] = scene
        return framed

    return bordered


def with_large_sun(scene):
    return np.vstack([np.full_like(scene[: len(scene) // 8], 2e4), scene])


def with_one_bar_and_a_subtitle(scene):
    bar = np.full_like(scene[: len(scene) // 2], 1e-4)
    bar[20:24, 40:100:3] = 0.5
    return np.vstack([scene, bar])


def with_holes(scene):
    lots = np.random.default_rng(0).random((*scene.shape[:2], 1))
    return np.select([lots < 0.1, lots < 0.2, lots < 0.3], [np.nan, np.inf, -1.0], scene)


def with_hidden_light(scene):
    opaque = np.dstack([scene, np.ones(scene.shape[:2])])
    return np.vstack([opaque, opaque * [1000, 1000, 1000, 0]])


@pytest.mark.parametrize("name", ["room", REAL[2]])
@pytest.mark.parametrize(
    "spoil",
    [
        with_sun,
        with_border(0),
        with_border(1e-3),
        with_holes,
        with_hidden_light,
        with_large_sun,
        with_one_bar_and_a_subtitle,
    ],
)
def test_auto_is_not_fooled(here, name, spoil):
    scene = scene_named(name)
    assert abs(chosen_for(spoil(scene)) - chosen_for(scene)) < 0.12


@pytest.mark.parametrize("value", [0, np.nan])
def test_a_picture_with_no_light_is_left_alone(here, value):
    assert chosen_for(np.full((4, 4, 3), value)) == 0


@pytest.mark.parametrize("tone", ["fit", "local"])
def test_the_stops_that_it_tells_give_the_same_picture(here, tone):
    call = ["render", save(room() / 50), "--from", "scene", "--to", "srgb", "--tone", tone]
    said = run(*call, *AUTO, "--explain", "-o", "auto.tif").stderr
    stops = re.search(r"--exposure (\S+)", said)[1]
    run(*call, "--exposure", stops, "-o", "given.tif")
    assert float(stops) == chosen_for(room() / 50)
    assert Path("auto.tif").read_bytes() == Path("given.tif").read_bytes()


def test_auto_brightens_an_sdr_picture_only_until_it_would_clip_and_never_dims_it(here):
    picture = np.array(Image.open(PHOTO).reduce(4))
    Image.fromarray(picture // 3).save("dark.png")
    Image.fromarray(255 - (255 - picture) // 4).save("light.png")
    run("render", "dark.png", "--to", "srgb", *AUTO, "-o", "out.png")
    brightened = np.array(Image.open("out.png").convert("L"))
    assert brightened.mean() > 100
    assert (brightened == 255).mean() < 0.012
    assert chosen("light.png") == 0


def test_it_dims_inks_by_their_light(here):
    tifffile.imwrite("inks.tif", np.zeros((2, 2, 4), np.uint8), photometric="separated")
    press = shared(COATED)
    run(
        "render", "inks.tif", "--assume", press, "--to", "srgb", "--intent", "relative", "--exposure", -1, "-o", "a.png"
    )
    assert np.abs(read_pixels(Path("a.png"))[0] - 188.0).max() <= 1


@pytest.mark.parametrize("scene", [room(), np.hstack([room() / 300, room()])[:60]], ids=["window", "dark half"])
def test_a_dark_part_of_the_scene_is_no_border(scene):
    stops = np.log2(scene[..., 1])
    assert without_border(Survey(stops, np.ones_like(stops))).weights.all()
