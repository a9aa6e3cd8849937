"""Viewing conditions: what an appearance model needs to know of a room."""

from dataclasses import dataclass

import numpy as np

from ..colorimetry.cie import Chromaticity, xy_to_xyz
from ..utilities.planes import Array

# A surround is its luminance as a share of white's. Cut-sheet film on a light box lies off that scale.
SURROUNDS = {"average": 0.2, "dim": 0.1, "dark": 0.0}
CUT_SHEET = "cut-sheet"
Surround = float | str


@dataclass(frozen=True)
class Conditions:
    """What the observer is adapted to."""

    white: Chromaticity
    luminance: float
    adapting_luminance: float
    background: float = 20.0
    surround: Surround = SURROUNDS["average"]
    adaptation: float | None = 1.0  # None leaves it to the model's own formula
    medium: str = "display"

    @property
    def white_xyz(self) -> Array:
        return xy_to_xyz(self.white)

    def by_surround(self, *, average: float, dim: float, dark: float, cut_sheet: float) -> float:
        """A model's constant for this surround, interpolated between its tabled values."""
        if isinstance(self.surround, str):
            return cut_sheet
        return float(np.interp(self.surround, sorted(SURROUNDS.values()), (dark, dim, average)))
