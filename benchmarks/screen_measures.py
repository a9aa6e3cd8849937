"""The measures of gamut mapping between any two screens, all computed with colour-science.

`convert` is any function from the source's code values, shape (N, 3), to the destination's.
"""

import itertools

import colour
import numpy as np
from mapping_measures import CORNERS, WHITE, chroma, lab, ramps

SPACES = {
    "srgb": "sRGB",
    "display-p3": "Display P3",
    "adobe-rgb": "Adobe RGB (1998)",
    "rec2020": "ITU-R BT.2020",
    "prophoto": "ProPhoto RGB",
}


class Screen:
    """Its XYZ is adapted to D65."""

    def __init__(self, name):
        space = colour.RGB_COLOURSPACES[SPACES[name]]
        whites = colour.xy_to_XYZ(space.whitepoint), colour.xy_to_XYZ(WHITE)
        to_d65 = colour.adaptation.matrix_chromatic_adaptation_VonKries(*whites, "Bradford")
        self.matrix = to_d65 @ colour.normalised_primary_matrix(space.primaries, space.whitepoint)
        self._decode = (lambda codes: codes**2.4) if name == "rec2020" else space.cctf_decoding

    def xyz(self, codes):
        return self._decode(np.clip(codes, 0, 1)) @ self.matrix.T

    def linear(self, xyz):
        return xyz @ np.linalg.inv(self.matrix).T


def hue_shift(before, after):
    """In degrees of IPT hue, between two sets of XYZ under D65."""
    first, second = (colour.XYZ_to_IPT(xyz) @ [0, 1, 1j] for xyz in (before, after))
    return np.abs(np.angle(second / first, deg=True))


def is_real(xyz):
    from scipy.spatial import Delaunay

    locus = colour.XYZ_to_xy(colour.MSDS_CMFS["CIE 1931 2 Degree Standard Observer"].values)
    return Delaunay(locus).find_simplex(colour.XYZ_to_xy(xyz)) >= 0


class Pair:
    def __init__(self, source, destination):
        self.source, self.destination = Screen(source), Screen(destination)

    def worst_jump(self, convert):
        """Along the ramps of figures.md, and along the same ones at 30% and 10% of their code values."""
        codes = np.concatenate([ramps(), ramps()[::3] * 0.3, ramps()[::3] * 0.1])
        result = self.destination.xyz(convert(codes.reshape(-1, 3))).reshape(codes.shape)
        before, after = (np.linalg.norm(np.diff(lab(xyz), axis=1), axis=2) for xyz in (self.source.xyz(codes), result))
        return max(0, (after - 2 * before).max())

    def corner_chromas(self, convert):
        """Against the lesser of the two devices' own."""
        own = np.minimum(chroma(self.source.xyz(CORNERS)), chroma(self.destination.xyz(CORNERS)))
        return chroma(self.destination.xyz(convert(CORNERS))) / own

    def hue_shifts(self, convert):
        """The mean for real outside colours with L* above 10: ours, and a per-channel clip's. None without any."""
        codes = np.random.default_rng(1).random((30_000, 3))
        xyz = self.source.xyz(codes)
        linear = self.destination.linear(xyz)
        outside = (np.abs(linear - 0.5) > 0.5001).any(axis=1) & (lab(xyz)[:, 0] > 10) & is_real(xyz)
        if outside.sum() < 30:
            return None
        results = self.destination.xyz(convert(codes[outside])), linear[outside].clip(0, 1) @ self.destination.matrix.T
        return tuple(hue_shift(xyz[outside], result).mean() for result in results)

    def yellow_lightness(self, convert):
        return lab(self.destination.xyz(convert(CORNERS[1:2])))[0, 0]


PAIRS = list(itertools.permutations(SPACES, 2))
