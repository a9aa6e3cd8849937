"""Pixels in a form that can stand inside a page."""

import io

import numpy as np
from PIL import Image

from ..formats.picture import Output
from ..formats.registry import WRITABLE
from ..profile.record import Profile
from ..utilities.markup import data_address
from ..utilities.planes import Array
from .views import MARK

_STRIPES = 70  # along the longer side: few enough to stay stripes on a phone
_FINEST_STRIPE = 6  # pixels


def image_address(pixels: Array, kind: str, profile: Profile, depth: str = "8", peak: float = 0) -> str:
    file, (height, width, _) = io.BytesIO(), pixels.shape
    output = Output(
        width, height, profile.device, depth, luminance=profile.luminance, peak=peak, display_peak=profile.peak
    )
    WRITABLE[kind].write(file, output, [pixels])
    return data_address(file.getvalue(), kind)


def overlay_address(outside: Array) -> str:
    """Stripes, so that the picture shows through and the mark cannot pass for one of its colours."""
    period = max(_FINEST_STRIPE, max(outside.shape) // _STRIPES)
    stripes = np.indices(outside.shape).sum(axis=0) % period < period * 2 // 3
    is_small = min(outside.shape) < 8 * _FINEST_STRIPE
    image = Image.fromarray((outside & (stripes | is_small)).astype(np.uint8))
    image.putpalette([0, 0, 0, *MARK])
    file = io.BytesIO()
    image.save(file, "PNG", transparency=0, bits=1)
    return data_address(file.getvalue(), "png")
