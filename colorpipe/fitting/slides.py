"""Charts on film: whether a file says that it is one, and what white is on a slide."""

import re

import numpy as np

from ..colorimetry.cie import xyz_to_lab
from ..tables import Table
from ..utilities.planes import Array

_FILM = re.compile(r"IT ?8[./]7[/-]1\b|\btransmissi(?:ve|on)\b|\btransparency\b", re.IGNORECASE)
_PAPER = re.compile(r"IT ?8[./]7[/-]2\b|\breflecti(?:ve|on)\b", re.IGNORECASE)
# Slide films' bases have a density of 0.1 to 0.25 and a faint tint. A patch beyond these limits holds dye.
_DARKEST_BASE, _MOST_BASE_CHROMA = 0.5, 12.0


def says_slide(table: Table) -> str | None:
    """The words by which it does. Past its first line, a header that speaks of paper too says nothing."""
    found = _FILM.match(table.preamble.lstrip())
    if not found and not _PAPER.search(table.preamble):
        found = _FILM.search(table.preamble)
    return found[0] if found else None


def clear_film(xyz: Array, white: Array) -> int | None:
    """The patch with no dye, such as an IT8's GS0: the lightest, if it is light and neutral enough to be that."""
    lightest = int(xyz[1].argmax())
    _, a, b = xyz_to_lab(xyz, white)[:, lightest]
    return lightest if xyz[1, lightest] >= _DARKEST_BASE and np.hypot(a, b) <= _MOST_BASE_CHROMA else None
