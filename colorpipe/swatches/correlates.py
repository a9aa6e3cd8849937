"""How colours look, by any model: one that can match, or one that only describes."""

import logging

import numpy as np

from ..colorimetry.cie import make_real
from ..measure import forward_only
from ..models import make_model
from ..models.conditions import Conditions
from ..utilities.planes import Array
from . import FORWARD_ONLY_MODELS

log = logging.getLogger("colorpipe")


def real_colours(xyz: Array) -> Array:
    real = make_real(xyz)
    if impossible := int((np.abs(real - xyz).max(axis=0) > 1e-6).sum()):
        log.warning("no light gives %d of these colours; a real colour nearby is described", impossible)
    return real


def correlates(name: str, real: Array, conditions: Conditions) -> dict[str, Array]:
    """All that the model has, by symbol."""
    if name in FORWARD_ONLY_MODELS:
        return getattr(forward_only, name)(real, conditions)
    model = make_model(name, conditions)
    return model.correlates(model.forward(real))
