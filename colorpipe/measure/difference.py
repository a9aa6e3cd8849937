"""Any metric, by its name."""

from ..models.conditions import Conditions
from ..utilities.planes import Array
from . import METRICS, distances, spaces


def difference(metric: str, first: Array, second: Array, conditions: Conditions | None = None) -> Array:
    """Between XYZ planes with white at Y = 1. A spatial metric expects planes that `EyeBlur` has filtered."""
    entry, conditions = METRICS[metric], conditions or spaces.reference_conditions()
    space = getattr(spaces, entry.space)
    return getattr(distances, entry.distance)(space(first, conditions), space(second, conditions))
