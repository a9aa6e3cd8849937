"""Expected values, from colour-science."""

import colour
import numpy as np

from colorpipe import Options, Pipeline, load_profile

D65 = np.array([0.3127, 0.3290])
SDR_PROFILES = ["srgb", "display-p3", "office", "tv", "cinema", "print", "print-critical", "slide", "lightbox"]


def matrix(space):
    space = colour.RGB_COLOURSPACES[space]
    return colour.normalised_primary_matrix(space.primaries, space.whitepoint)


def srgb_to_xyz(codes):
    return colour.cctf_decoding(codes) @ matrix("sRGB").T


def pq_to_xyz(codes):
    """In cd/m²."""
    return colour.models.eotf_ST2084(codes) @ matrix("ITU-R BT.2020").T


def to_pq(xyz):
    return colour.models.eotf_inverse_ST2084(np.maximum(xyz @ np.linalg.inv(matrix("ITU-R BT.2020")).T, 0))


def de00(first, second, white=D65):
    return colour.delta_E(colour.XYZ_to_Lab(first, white), colour.XYZ_to_Lab(second, white))


def srgb_de00(first, second):
    """Between two images of sRGB code values, of any type."""
    scaled = (codes / np.iinfo(codes.dtype).max if codes.dtype.kind == "u" else codes for codes in (first, second))
    return de00(*map(srgb_to_xyz, scaled))


def greys(levels):
    return np.asarray(levels, float)[:, None] * np.ones(3)


def pipeline(source, destination, from_keys=None, to_keys=None, **options):
    return Pipeline(load_profile(source, from_keys), load_profile(destination, to_keys), Options(**options))
