"""Photoshop's image resources and IPTC, against Adobe's file format and Pillow's turns."""

import struct

import numpy as np
import pytest
from jpeg_parts import data_set, path, resource
from PIL import Image, ImageOps

from colorpipe.formats.metadata.iptc import corrected_iptc
from colorpipe.formats.metadata.photoshop import corrected_resources

PATH = resource(2000, path((0.25, 0.5)), b"Cut")


def guides(*places):
    return resource(
        1032, struct.pack(">4I", 1, 576, 576, len(places)) + b"".join(struct.pack(">iB", *at) for at in places)
    )


@pytest.mark.parametrize("orientation", range(1, 9))
def test_paths_and_guides_follow_their_pixel(orientation):
    image = Image.new("L", (8, 4))
    image.putpixel((1, 0), 255)
    image.getexif()[274] = orientation
    turned = ImageOps.exif_transpose(image)
    y, x = np.argwhere(np.asarray(turned))[0] + 0.5
    block = resource(2000, path((1.5 / 8, 0.5 / 4))) + guides((48, 0), (16, 1))
    moved = [(int(32 * x), 0), (int(32 * y), 1)][:: -1 if orientation > 4 else 1]
    expected = resource(2000, path((x / turned.width, y / turned.height))) + guides(*moved)
    assert corrected_resources(block, turned.size, orientation, pytest.fail)[0] == expected


def test_stale_resources_go_and_settings_are_not_missed_alone():
    stale = b"".join(resource(number, b"old") for number in (1005, 1006, 1036, 1039, 1045, 1058, 1060, 1061))
    settings = resource(1037, b"\0\0\0\x1e") + guides() + resource(1034, b"\0")
    assert corrected_resources(stale + settings + PATH, (1, 1), 1, pytest.fail) == (settings + PATH, ["path"])
    assert corrected_resources(stale + settings, (1, 1), 1, pytest.fail) == (None, [])


def test_a_damaged_resource_costs_itself_alone():
    said = []
    assert (
        corrected_resources(b"8BIM\4\x0b\0\0\x7f\0\0\0" + PATH, (1, 1), 1, said.append)[0] == PATH and "URL" in said[0]
    )


def test_iptc_loses_only_what_is_damaged():
    said, whole = [], data_set(0, b"\0\4") + data_set(80, b"Ada")
    assert corrected_iptc(whole + bytes(3), pytest.fail) == whole and not corrected_iptc(whole[:7], pytest.fail)
    assert corrected_iptc(b"\x1c\2\5\x7f\0" + whole, said.append) == whole and said
