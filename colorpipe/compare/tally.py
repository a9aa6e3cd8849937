"""Statistics of any number of differences, in fixed memory."""

import math
from typing import Any

import numpy as np

from ..utilities.planes import Array

# A float32's leading bits are its bin: the exponent and 8 bits more, so a bin's middle is within 0.2% of its values.
_DROPPED_BITS = 15
_BINS = 1 << (31 - _DROPPED_BITS)


class Tally:
    def __init__(self) -> None:
        self._counts = np.zeros(_BINS, np.int64)
        self._sum = self._max = 0.0
        self._worst: dict[str, Any] | None = None
        self._alpha_pixels, self._alpha_max = 0, 0.0
        self.non_finite = 0  # pixels that hold NaN or infinity in one picture only
        self.hidden_colour_differs = False  # in some strip where neither picture shows anything

    def add_colour(self, differences: Array, top: int = 0, shown: Array | None = None) -> None:
        """Rows of float32 from row `top` on. Only the `shown` pixels count."""
        counted = differences.ravel() if shown is None else differences[shown]
        if not counted.size:
            return
        self._counts += np.bincount(np.abs(counted).view(np.int32) >> _DROPPED_BITS, minlength=_BINS)
        self._sum += float(counted.sum(dtype=np.float64))
        candidates = differences if shown is None else np.where(shown, differences, -1)
        y, x = divmod(int(candidates.argmax()), differences.shape[1])
        self._note_worst(float(differences[y, x]), {"x": x, "y": top + y})

    def add_alpha(self, differences: Array) -> None:
        self._alpha_pixels += differences.size
        self._alpha_max = max(self._alpha_max, float(differences.max(initial=0)))

    def merge(self, other: "Tally", **place: str) -> None:
        """`place` is added to the position of the other's worst pixel."""
        self._counts += other._counts
        self._sum += other._sum
        self._alpha_pixels += other._alpha_pixels
        self._alpha_max = max(self._alpha_max, other._alpha_max)
        self.non_finite += other.non_finite
        self.hidden_colour_differs |= other.hidden_colour_differs
        if other._worst:
            self._note_worst(other._max, {**other._worst, **place})

    def _note_worst(self, value: float, place: dict[str, Any]) -> None:
        if self._worst is None or value > self._max:
            self._max, self._worst = value, place

    def _percentile(self, percent: float) -> float:
        """Interpolated between the two nearest ranks, as numpy does."""
        running = self._counts.cumsum()
        if not running[-1]:
            return 0.0
        rank = (int(running[-1]) - 1) * percent / 100
        bins = np.searchsorted(running, [math.floor(rank), math.ceil(rank)], side="right").astype(np.int32)
        middles = ((bins << _DROPPED_BITS) + (1 << _DROPPED_BITS - 1)).view(np.float32)
        low, high = np.where(bins > 0, middles, 0).tolist()
        return min(low + (high - low) * (rank % 1), self._max)

    def summary(self) -> dict[str, Any]:
        pixels = int(self._counts.sum())
        return {
            "mean": self._sum / max(pixels, 1),
            "p95": self._percentile(95),
            "p99": self._percentile(99),
            "max": self._max,
            "worst": self._worst,
            "pixels": pixels,
            "alpha": {"differs": self._alpha_pixels > 0, "pixels": self._alpha_pixels, "max": self._alpha_max},
            "non_finite": self.non_finite,
        }
