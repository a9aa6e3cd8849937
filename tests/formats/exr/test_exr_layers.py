"""Which layer is read, from files laid out as renderers lay them out."""

from itertools import permutations

import numpy as np
import pytest
from exr_files import deep_part, flat, part, saved
from support import info, read_pixels, run

from colorpipe.errors import FileError

BLENDER = ["BG.Combined.:R G B A", "Composite.Combined.:R G B A", "BG.Depth.:Z", "BG.Normal.:X Y Z"]


def first_pixel(data, **request):
    pixels, picture = read_pixels(data, **request)
    return pixels[0, 0].tolist(), picture


@pytest.mark.parametrize(
    ("finished", "others"),
    [
        ("Composite.Combined.:R G B A", ["BG.Combined.:R G B A", "ViewLayer.Combined.:R G B A"]),
        ("View Layer.Combined.:R G B A", ["BG.Combined.:R G B A", "View Layer.AO.:R G B"]),
        ("视图层.Combined.:R G B A", ["视图层.CryptoObject00.:r g b a", "视图层.Combined_key.:R G B"]),
        ("Image.:R G B A", ["AO.:R G B", "Alpha.:V", "Car.:R G B"]),
        ("R G B A", ["beauty.:R G B", "Composite.Combined.:R G B", "Z"]),
        ("r g b a", ["albedo.:r g b"]),
        ("rgba.:red green blue alpha", ["forward.:u v", "other.:red green blue"]),
        ("C.:R G B A", ["AOV.:R G B", "N.:x y z"]),
        ("FinalImage.:R G B A", ["ActorHitProxyMask00.:R G B A", "DetailLightingOnly.:R G B A"]),
        ("Denoised beauty.:R G B A", ["Ambient light.:R G B A", "Coat.:R G B"]),
        ("RGB color.:R G B A", ["GI.:R G B", "CESSENTIAL_Direct.:R G B"]),
        ("diffuse.:R G B A", ["N.:R G B", "P.:R G B", "crypto_object.:R G B"]),
    ],
)
def test_the_finished_picture_is_taken(finished, others):
    pixel, picture = first_pixel(saved({}, flat(finished, *others)))
    assert pixel == [1, 1.125, 1.25, 1.375]
    assert picture.layer == (finished.rpartition(".")[0] or "RGBA")
    (warning,) = picture.warnings
    assert picture.layer in warning and "--layer" in warning and others[0].partition(".")[0] in warning


@pytest.mark.parametrize("names", ["r g b", "Red Green Blue", "y", "V", "grey alpha", "Image.:R G B"])
def test_one_layer_in_any_spelling_has_no_warning(names):
    pixel, picture = first_pixel(saved({}, flat(names)))
    assert (pixel, picture.layer, picture.warnings) == ([1, 1.125, 1.25][: len(names.split())], None, [])


def test_renderman_keeps_alpha_apart():
    pixel, picture = first_pixel(saved({}, flat("Ci.:r g b", "a")))
    assert (pixel, picture.warnings) == ([1, 1.125, 1.25, 2], [])


def test_a_name_that_is_not_utf8():
    data = saved({}, flat("Bxhne.Combined.:R G B")).replace(b"Bxhne", "Bühne".encode("cp1252"))
    assert first_pixel(data, layer="Bühne")[0] == [1, 1.125, 1.25]


@pytest.mark.parametrize("name", ["beauty", "rgba.main", "C", "shot 12"])
def test_parts_in_any_order(name):
    for order in permutations(range(3)):
        parts = [part(name, flat("R G B")), part("diffuse", flat("R G B", start=2)), part("P", flat("X Y Z"))]
        data = saved([deep_part(), part("id", {"id": np.ones((40, 6), "u4")}), *(parts[index] for index in order)])
        pixel, picture = first_pixel(data)
        assert (pixel[0], picture.layer) == (1, name)
        assert first_pixel(data, layer="diffuse")[0][0] == first_pixel(data, page=3 + order.index(1))[0][0] == 2


def test_stereo():
    one_part = flat("L.Combined.right.:R G B", "L.Combined.left.:R G B")
    parts = [part(view, flat("R G B", "fog.:R G B", start=n), view=view) for n, view in ((1, "right"), (2, "left"))]
    plain = flat("R G B", "left.:R G B")
    for data in (*(saved({"multiView": ["right", "left"]}, each) for each in (one_part, plain)), saved(parts)):
        assert [first_pixel(data, layer=layer)[0][0] for layer in (None, "right", "left")] == [1, 1, 2]
    assert first_pixel(data, layer="fog.left")[0][0] == 3


@pytest.mark.parametrize(
    ("name", "pixel"),
    [("BG.Combined", [1, 1.125, 1.25, 1.375]), ("bg.depth", [3]), ("Normal", [4, 4.125, 4.25])],
)
def test_a_layer_by_name(name, pixel):
    found, picture = first_pixel(saved({}, flat(*BLENDER)), layer=name)
    assert (found, picture.warnings, picture.tags.device) == (pixel, [], None)


def test_the_command(here):
    (here / "a.exr").write_bytes(saved({}, flat(*BLENDER)))
    assert info("a.exr")["layer"] == "Composite.Combined"
    result = run("render", "a.exr", "--to", "srgb", "-o", "o.png", "--layer", "Composit", status=1)
    assert "did you mean 'Composite.Combined'?" in result.stderr


def test_data_alone_is_read_only_by_name():
    data = saved({}, flat("Z"))
    with pytest.raises(FileError, match="--layer reads one of 'Z'"):
        read_pixels(data)
    assert first_pixel(data, layer="Z")[0] == [1]
