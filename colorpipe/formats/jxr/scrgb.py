"""scRGB, as Windows uses it for HDR: the light of a display in sRGB's primaries, where 1 is 80 cd/m².

It is handed on as BT.2100 PQ, which says the same of a display. Linear bands would be taken for a scene's light.
"""

import numpy as np

from ...devices.curves import PQ, PQ_LUMINANCE
from ...devices.named import RGB_DEVICES
from ...utilities.alpha import unmultiplied
from ...utilities.planes import Array
from ..picture import Alpha

DEVICE = RGB_DEVICES["rec2100-pq"]
_UNIT = 80 / PQ_LUMINANCE
_TO_BT2020 = np.linalg.solve(DEVICE.matrix, RGB_DEVICES["linear-srgb"].matrix).astype(np.float32)


def without_exponent(band: Array) -> Array:
    exponent = band[..., 3:].astype(np.int32)
    return np.ldexp(band[..., :3].astype(np.float32), exponent - 136) * (exponent > 0)


def as_pq(band: Array, channels: int, alpha: Alpha) -> Array:
    """Floats with straight alpha. Negative light, for colours beyond sRGB, mostly lies inside BT.2020."""
    pixels = band.reshape(-1, band.shape[2]).astype(np.float32)
    light = unmultiplied(pixels, may_glow=False)[0] if alpha is Alpha.PREMULTIPLIED else pixels[:, :channels]
    light = light.clip(-1e6, 1e6) * _UNIT
    with np.errstate(invalid="ignore"):
        pixels[:, :channels] = PQ.encode(light @ _TO_BT2020.T if channels == 3 else light)
    return pixels.reshape(band.shape)
