"""ICC profiles."""

import contextlib

import imagecodecs

from colorpipe.devices.icc.read import read_icc
from colorpipe.devices.icc.write import icc_of
from colorpipe.devices.named import DEVICES


def seeds():
    ours = [icc_of(DEVICES[name]) for name in ("adobe-rgb", "rec2100-pq", "gray")]
    return [*ours, *(bytes(imagecodecs.cms_profile(name)) for name in ("srgb", "xyz", "lab2", "lab4"))]


def read(data):
    with contextlib.suppress(ValueError):
        read_icc(data)
