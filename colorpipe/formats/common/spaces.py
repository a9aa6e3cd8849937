"""From the spaces that files store colour in to those that bands have."""

import numpy as np

from ...colorimetry.cie import D50, D65, bradford, lab_to_xyz
from ...devices.named import RELATIVE_XYZ
from ...utilities.planes import Array, transform
from ..picture import Picture
from ..tagging import apply_tag

# The shares of red and blue in luma, by ITU-T H.273's matrix code.
LUMA_WEIGHTS = {1: (0.2126, 0.0722), 5: (0.299, 0.114), 6: (0.299, 0.114), 9: (0.2627, 0.0593)}


def lab_as_xyz(lab: Array, white: Array = D50) -> Array:
    """CIELAB, with channels last, as the values of the device that `tag_as_lab` gives."""
    return transform(bradford(white, D65), lab_to_xyz(lab.reshape(-1, 3).T, white)).T.reshape(lab.shape)


def tag_as_lab(picture: Picture, origin: str) -> None:
    apply_tag(picture, origin, "CIELAB", lambda: RELATIVE_XYZ)


def as_signal(codes: Array, bits: int, *, is_narrow: bool) -> Array:
    """Luma or RGB codes as floats with black at 0 and white at 1."""
    unit = 2.0 ** (bits - 8)
    return (codes.astype(np.float32) - 16 * unit * is_narrow) / (219 * unit if is_narrow else 2**bits - 1)


def ycc_as_rgb(codes: Array, bits: int, matrix: int, *, is_narrow: bool) -> Array:
    """Y'CbCr codes as floats, which may lie outside 0 to 1."""
    of_red, of_blue = LUMA_WEIGHTS[matrix]
    luma = as_signal(codes[..., 0], bits, is_narrow=is_narrow)
    chroma = (codes[..., 1:3].astype(np.float32) - 2 ** (bits - 1)) / (
        224 * 2 ** (bits - 8) if is_narrow else 2**bits - 1
    )
    red, blue = luma + (2 - 2 * of_red) * chroma[..., 1], luma + (2 - 2 * of_blue) * chroma[..., 0]
    return np.stack([red, (luma - of_red * red - of_blue * blue) / (1 - of_red - of_blue), blue], axis=-1)
