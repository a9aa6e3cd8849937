"""The measures of gamut mapping from sRGB to a printer, by Little CMS and colour-science.

`convert` is any function from sRGB code values, shape (N, 3), to the printer's, from 0 to 1.
"""

from functools import cache, cached_property
from pathlib import Path

import colour
import imagecodecs
import numpy as np
from mapping_measures import CORNERS, WHITE, lab, srgb_xyz
from screen_measures import hue_shift

PERCEPTUAL, RELATIVE, SATURATION, ABSOLUTE = range(4)
_BLACK_POINT_COMPENSATION = 0x2000
_D50 = colour.XYZ_to_xy([0.9642, 1, 0.8249])
SRGB, LAB = (imagecodecs.cms_profile(name) for name in ("srgb", "lab4"))
HUES = np.concatenate([CORNERS, (CORNERS + np.roll(CORNERS, 1, axis=0)) / 2])
VIVID = np.concatenate([HUES * level for level in (1, 0.7, 0.4)])


def little_cms(values, source, destination, intent=RELATIVE, bpc=False):
    """Between two profiles, in floats. Inks run from 0 to 1."""
    spaces = [bytes(profile[16:20]).decode().strip().lower() for profile in (source, destination)]
    pixels = (values * (100 if spaces[0] == "cmyk" else 1)).astype("f4").reshape(1, -1, values.shape[-1])
    result = imagecodecs.cms_transform(
        pixels,
        source,
        destination,
        colorspace=spaces[0],
        outcolorspace=spaces[1],
        intent=intent,
        flags=_BLACK_POINT_COMPENSATION * bpc,
    )
    return result.reshape(*values.shape[:-1], -1).astype(float) / (100 if spaces[1] == "cmyk" else 1)


def _under_d65(cielab):
    whites = colour.xy_to_XYZ(_D50), colour.xy_to_XYZ(WHITE)
    return colour.adaptation.chromatic_adaptation_VonKries(colour.Lab_to_XYZ(cielab, _D50), *whites, "Bradford")


def _chroma(cielab):
    return np.hypot(cielab[..., 1], cielab[..., 2])


class Printer:
    def __init__(self, path):
        self.icc = Path(path).read_bytes()

    def printed(self, inks):
        """CIELAB, through the relative colorimetric CLUT."""
        return little_cms(inks, self.icc, LAB)

    def relative(self, codes):
        return little_cms(codes, SRGB, self.icc, RELATIVE, bpc=True)

    def perceptual(self, codes):
        return little_cms(codes, SRGB, self.icc, PERCEPTUAL)

    @cached_property
    def outside(self):
        """Random codes with L* above 20 that the relative colorimetric intent misses by more than 3 dE76."""
        codes = np.random.default_rng(1).random((10_000, 3))
        wanted = little_cms(codes, SRGB, LAB)
        miss = np.linalg.norm(self.printed(little_cms(codes, SRGB, self.icc)) - wanted, axis=1)
        return codes[(miss > 3) & (wanted[:, 0] > 20)]

    def grey_chroma(self, convert):
        return _chroma(self.printed(convert(np.linspace(0, 1, 256)[:, None].repeat(3, axis=1)))).max()

    def vivid_chromas(self, convert):
        return _chroma(self.printed(convert(VIVID)))

    def hue_shift(self, convert):
        return hue_shift(srgb_xyz(self.outside), _under_d65(self.printed(convert(self.outside)))).mean()

    def bends(self, convert):
        """Second differences along 256-step ramps from black and from white to the vivid hues."""
        steps = np.linspace(0, 1, 256)[:, None]
        codes = np.concatenate([end + steps * (HUES[:, None] - end) for end in (0, 1)])
        printed = self.printed(convert(codes.reshape(-1, 3))).reshape(codes.shape)
        return np.linalg.norm(np.diff(printed, 2, axis=1), axis=2)

    def flat_share(self, convert):
        """Outside colours for which 8% less chroma changes the print by under a tenth of that difference."""
        codes = self.outside
        paler = colour.XYZ_to_sRGB(colour.Lab_to_XYZ(lab(srgb_xyz(codes)) * [1, 0.92, 0.92], WHITE)).clip(0, 1)
        before = np.linalg.norm(lab(srgb_xyz(codes)) - lab(srgb_xyz(paler)), axis=1)
        after = np.linalg.norm(self.printed(convert(codes)) - self.printed(convert(paler)), axis=1)
        return np.mean(after < 0.1 * before)

    def total_ink(self, convert):
        codes = np.random.default_rng(2).random((20_000, 3)) ** 3
        return 100 * convert(np.vstack([codes, codes / 8, np.zeros(3)])).sum(axis=1).max()

    @cache  # noqa: B019
    def measures(self, convert):
        return {
            "grey": self.grey_chroma(convert),
            "chromas": self.vivid_chromas(convert),
            "hue": self.hue_shift(convert),
            "bend": self.bends(convert).max(),
            "flat": self.flat_share(convert),
            "ink": self.total_ink(convert),
        }

    def against_peers(self, convert):
        """Each measure as its target states it."""
        ours, relative, perceptual = map(self.measures, (convert, self.relative, self.perceptual))
        return {
            "grey": ours["grey"],
            "chroma": (ours["chromas"] / np.minimum(relative["chromas"], perceptual["chromas"])).min(),
            "hue": ours["hue"] / min(relative["hue"], perceptual["hue"]),
            "bend": ours["bend"] / max(relative["bend"], perceptual["bend"], 0.5),
            "flat": 100 * (ours["flat"] - relative["flat"]),
            "ink": ours["ink"],
        }
