"""What every model offers: forward and inverse, with all that depends on the conditions worked out once."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from ..utilities.planes import Array, polar


class Appearance(NamedTuple):
    """Lightness, chroma and hue. Hue is a unit vector, which spares an image the trigonometry."""

    J: Array
    C: Array
    cos_h: Array
    sin_h: Array

    @classmethod
    def from_opponents(cls, lightness: Array, a: Array, b: Array) -> "Appearance":
        return cls(lightness, *polar(a, b))

    def opponents(self) -> Array:
        return np.stack([self.J, self.C * self.cos_h, self.C * self.sin_h])

    @property
    def h(self) -> Array:
        degrees = np.degrees(np.arctan2(self.sin_h, self.cos_h)) % 360
        return np.where(degrees >= 360, 0, degrees)  # a tiny negative angle rounds to 360


class Model(ABC):
    """A model under one set of conditions. XYZ is planes with white at Y = 1."""

    @abstractmethod
    def forward(self, xyz: Array) -> Appearance: ...

    @abstractmethod
    def inverse(self, appearance: Appearance) -> Array: ...

    def with_smooth_shadows(self) -> "Model":
        """This model without any kink that it has near black."""
        return self

    def correlates(self, appearance: Appearance) -> dict[str, Array]:
        """Every correlate that the model has, by its symbol."""
        return {"J": appearance.J, "C": appearance.C, "h": appearance.h}


class BrightnessModel(Model):
    """A model that also has the absolute correlates: brightness Q and colourfulness M."""

    @abstractmethod
    def absolute(self, appearance: Appearance) -> tuple[Array, Array]:
        """Q and M."""

    @abstractmethod
    def relative(self, Q: Array, M: Array) -> tuple[Array, Array]:
        """J and C."""
