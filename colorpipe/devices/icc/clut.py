"""Devices whose ICC profile is a colour look-up table (CLUT), evaluated by Little CMS (relative colorimetric)."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import imagecodecs
import numpy as np
from numpy.typing import ArrayLike

from ...colorimetry.cie import ICC_WHITE, Chromaticity, bradford, lab_to_xyz, xyz_to_lab
from ...utilities.planes import Array, column, transform
from ..base import Device
from ..named import RELATIVE_XYZ
from .read import is_colorimetric

# For each colour space: Little CMS's name, and the values that it takes for the smallest and largest codes.
_SPACES: dict[bytes, tuple[str, ArrayLike, ArrayLike]] = {
    b"GRAY": ("gray", 0, 1),
    b"RGB ": ("rgb", 0, 1),
    b"CMYK": ("cmyk", 0, 100),
    b"XYZ ": ("xyz", 0, 65535 / 32768),
    b"Lab ": ("lab", (0, -128, -128), (100, 127, 127)),
}
_RELATIVE_COLORIMETRIC = 1
_LARGEST_MISS = 6.0  # dE76
_XYZ_PROFILE = imagecodecs.cms_profile("xyz")


@dataclass(frozen=True)
class ClutDevice(Device):
    name: str = field(compare=False)
    icc: bytes = field(repr=False)
    channels: int = field()
    white: Chromaticity = field()
    is_printer: bool = False
    # A profile's two CLUTs are inverses only to about this.
    tolerance = 2.0
    is_clut = True

    @property
    def _code_scale(self) -> float:
        return 100.0 if self.channels == 4 else 1.0  # Little CMS counts ink in percent

    def _convert(self, planes: Array, *, to_xyz: bool) -> Array:
        sides = [(self.icc, _SPACES[self.icc[16:20]][0]), (_XYZ_PROFILE, "xyz")]
        (source, source_space), (target, target_space) = sides if to_xyz else sides[::-1]
        count, channels = planes.shape[1], 3 if to_xyz else self.channels
        if not count:
            return np.empty((channels, 0), planes.dtype)
        pixels = np.ascontiguousarray(planes.T, dtype=np.float32)[None]
        converted = imagecodecs.cms_transform(
            pixels[..., 0] if len(planes) == 1 else pixels,
            source,
            target,
            colorspace=source_space,
            outcolorspace=target_space,
            outdtype=np.float32,
            intent=_RELATIVE_COLORIMETRIC,
        )
        return np.ascontiguousarray(np.nan_to_num(converted).reshape(count, channels).T, dtype=planes.dtype)

    @cached_property
    def _from_connection(self) -> Array:
        return bradford(ICC_WHITE, self.white_xyz)

    def to_xyz(self, code: Array) -> Array:
        _, low, high = _SPACES[self.icc[16:20]]
        values = column(low, code) + np.clip(code, 0, 1) * (column(high, code) - column(low, code))
        return transform(self._from_connection, self._convert(values, to_xyz=True))

    def _look_up(self, connection: Array) -> Array:
        return np.clip(self._convert(np.maximum(connection, 0), to_xyz=False) / self._code_scale, 0, 1)

    def _separate(self, connection: Array) -> Array:
        """A coarse output CLUT misses by several dE. Aiming as far to the other side takes back most of that."""
        wanted = xyz_to_lab(connection, ICC_WHITE)
        reached = self._convert(self._look_up(connection) * self._code_scale, to_xyz=True)
        miss = wanted - xyz_to_lab(reached, ICC_WHITE)
        # A large miss is a colour outside the gamut, which no aim can reach.
        miss /= 1 + ((miss * miss).sum(axis=0) / _LARGEST_MISS**2) ** 2
        return self._look_up(lab_to_xyz(wanted + miss, ICC_WHITE))

    @cached_property
    def _ends(self) -> list[tuple[Array, Array, float]]:
        """White and black: the colour, what the CLUT's code for it lacks, and how far the correction reaches."""
        paper, darkest = np.full((self.channels, 1), float(self.channels != 4)), self._look_up(np.zeros((3, 1)))
        black = self._convert(darkest * self._code_scale, to_xyz=True)
        white = ICC_WHITE[:, None]
        return [(white, paper - self._separate(white), 0.05), (black, darkest - self._separate(black), 0.008)]

    def from_xyz(self, xyz: Array, limit: float | None = None) -> Array:
        connection = transform(np.linalg.inv(self._from_connection), xyz)
        code = self._separate(connection)
        # A CLUT seldom has a node at either end: it would tint bare paper, and stop short of its own black.
        for colour, correction, reach in self._ends:
            nearness = np.clip(1.01 - np.abs(connection - column(colour, xyz)).max(axis=0) / reach, 0, 1)
            code += column(correction, code) * nearness
        return np.clip(code, 0, 1)

    @cached_property
    def can_be_written(self) -> bool:
        if is_colorimetric(self.icc):  # a writer would call such values RGB
            return False
        try:
            self.from_xyz(ICC_WHITE[:, None])
        except imagecodecs.CmsError:
            return False
        return True

    @cached_property
    def black_xyz(self) -> Array:
        if self.can_be_written:
            return self._from_connection @ self._ends[1][0][:, 0]
        if is_colorimetric(self.icc):
            return np.zeros(3)
        surface = self.surface(2)
        return surface[:, surface[1].argmin()].astype(float)

    def surface(self, steps: int, stops: float = 0) -> Array:
        if is_colorimetric(self.icc):  # most of its codes are no colour at all
            return replace(RELATIVE_XYZ, white=self.white).surface(steps)
        if self.channels == 4 and self.can_be_written:
            # The profile's own separation keeps to its ink limit, so what it reaches is the real gamut.
            L, C, h = np.meshgrid(
                np.linspace(0, 100, steps + 1), (8, 20, 35, 50, 65, 80, 100, 125), np.linspace(0, 2 * np.pi, 2 * steps)
            )
            lab = np.stack([L, C * np.cos(h), C * np.sin(h)]).reshape(3, -1).astype(np.float32)
            return self.to_xyz(self._look_up(lab_to_xyz(lab, ICC_WHITE)))
        ramp = np.linspace(0, 1, steps if self.channels < 4 else 13, dtype=np.float32)
        grid = np.stack(np.meshgrid(*[ramp] * self.channels, copy=False)).reshape(self.channels, -1)
        return self.to_xyz(grid[:, ((grid == 0) | (grid == 1)).any(axis=0) | (self.channels == 1)])
