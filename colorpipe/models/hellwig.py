"""Hellwig's revision of CIECAM16 (Novel Psychophysics of Cognitive Color Appearance Phenomena, 2023, appendix A)."""

from collections.abc import Sequence

import numpy as np

from ..utilities.planes import TINY, Array, polar
from .base import Appearance
from .ciecam import Ciecam

# A.20 prints 47, but A.33 has 43, and only 43 reproduces the stimuli of table B.1.
COLOURFULNESS_SCALE = 43
CHROMA_SCALE = 35  # A.21
ECCENTRICITY = ((-0.0582, -0.1475), (-0.0258, -0.0308), (-0.1347, 0.0385), (0.0289, 0.0096))  # A.14


def hue_series(cos_h: Array, sin_h: Array, constant: float, terms: Sequence[tuple[float, float]]) -> Array:
    """A Fourier series in hue; `terms` holds the weights of cos(nh) and sin(nh) from n = 1."""
    cos_n, sin_n = cos_h, sin_h
    total = constant + terms[0][0] * cos_n + terms[0][1] * sin_n
    for cos_weight, sin_weight in terms[1:]:
        cos_n, sin_n = cos_n * cos_h - sin_n * sin_h, sin_n * cos_h + cos_n * sin_h
        total += cos_weight * cos_n + sin_weight * sin_n
    return total


def apparent_lightness(appearance: Appearance) -> Array:
    """J_HK (A.23)."""
    return np.sqrt(appearance.J**2 + 66 * appearance.C)


class Hellwig(Ciecam):
    def _chroma_per_radius(self, cos_h: Array, sin_h: Array) -> Array:
        scale = CHROMA_SCALE * COLOURFULNESS_SCALE * self.N_c / self.A_w  # A.20, A.21
        return scale * hue_series(cos_h, sin_h, 1.0, ECCENTRICITY)

    def forward(self, xyz: Array) -> Appearance:
        A, a, b = self.signals(xyz)
        radius, cos_h, sin_h = polar(a, b)
        return Appearance(self.lightness(A), radius * self._chroma_per_radius(cos_h, sin_h), cos_h, sin_h)

    def inverse(self, appearance: Appearance) -> Array:
        J, C, cos_h, sin_h = appearance
        radius = C / self._chroma_per_radius(cos_h, sin_h)
        return self.from_signals(self.achromatic(J), radius * cos_h, radius * sin_h)

    def absolute(self, appearance: Appearance) -> tuple[Array, Array]:
        return appearance.J * (self.A_w / (50 * self.c)), appearance.C * (self.A_w / CHROMA_SCALE)  # A.19, A.31

    def relative(self, Q: Array, M: Array) -> tuple[Array, Array]:
        return Q * (50 * self.c / self.A_w), M * (CHROMA_SCALE / self.A_w)

    def saturation(self, appearance: Appearance, Q: Array, M: Array) -> Array:
        return 100 * M / (self.achromatic(appearance.J) + TINY)  # A.22; colour-science divides by Q

    def correlates(self, appearance: Appearance) -> dict[str, Array]:
        J_HK = apparent_lightness(appearance)
        Q_HK, _ = self.absolute(appearance._replace(J=J_HK))  # A.24
        return {**super().correlates(appearance), "J_HK": J_HK, "Q_HK": Q_HK}
