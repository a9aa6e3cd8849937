"""A picture without its alpha."""

from dataclasses import replace

import numpy as np

from ..formats.picture import Alpha, Picture


def without_alpha(picture: Picture) -> Picture:
    """The colour as it is stored, hidden or not. If it was multiplied by alpha, that is the picture on black."""
    if picture.alpha is Alpha.NONE:
        return picture
    read = picture.bands
    return replace(picture, alpha=Alpha.NONE, bands=lambda: (np.ascontiguousarray(band[..., :-1]) for band in read()))
