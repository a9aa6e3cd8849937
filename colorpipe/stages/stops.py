"""Pixels' luminance in stops from diffuse white, and the same pixels some stops brighter. Pixels are (N, channels)."""

from functools import lru_cache

import numpy as np

from ..devices.curves import HLG, Curve
from ..devices.light import Light
from ..devices.matrix import GrayDevice, MatrixDevice
from ..utilities.planes import Array
from ..utilities.samples import quantise
from .mixing import CurveMixing, mixing_of

DARKEST, BRIGHTEST = 1e-25, 1e25  # where no light, and infinity, are put
_DROPPED_BITS = 11  # of a float32, which leaves steps of 0.02%
_FIRST, _LAST = (int(np.float32(light).view(np.int32)) >> _DROPPED_BITS for light in (2.0**-44, 1))


@lru_cache(maxsize=4)
def _code_by_light(curve: Curve) -> Array:
    bits = (np.arange(_FIRST, _LAST + 1, dtype=np.int32) << _DROPPED_BITS) + (1 << _DROPPED_BITS - 1)
    return quantise(curve.encode(bits.view(np.float32)), "16")


class Stops:
    """For any device, by way of XYZ."""

    def __init__(self, light: Light, channels: int) -> None:
        self._mixing, self.channels = mixing_of(light.device, channels)
        self._black = light.device.black_xyz.astype(np.float32)  # of ink or a lifted signal, which no gain moves
        grey = np.full((light.device.channels, 1), 0.5)
        self._offset = float(np.log2((light.decode(grey)[1, 0] - light.veil[1]) / light.device.to_xyz(grey)[1, 0]))

    def _in_stops(self, luminance: Array, gamma: float = 1) -> Array:
        stops = np.log2(np.maximum(luminance, DARKEST))
        if gamma != 1:
            stops *= gamma
        stops += self._offset
        return stops

    def split(self, code: Array) -> tuple[Array, Array]:
        """What `brightened` takes, and the stops."""
        linear = self._mixing.to_linear(code)
        return linear, self._in_stops(linear[:, 1] - self._black[1])

    def brightened(self, linear: Array, stops: Array, was: Array) -> Array:
        """Code values: floats, or uint16 if the pixels that it `was` were integers."""
        linear[:, :3] = self._black + (linear[:, :3] - self._black) * np.exp2(stops)[:, None]
        code = self._mixing.from_linear(linear)
        return quantise(code, "16") if was.dtype.kind == "u" else code.astype(np.float32, copy=False)


class _ByCurve(Stops):
    """Where all channels share a curve, their light is scaled as it is, and integers are looked up both ways."""

    def __init__(self, light: Light, channels: int, device: MatrixDevice | GrayDevice, curve: Curve) -> None:
        super().__init__(light, channels)
        self.channels, self._curve, self._is_linear = channels, curve, device.is_linear
        self._mixing = CurveMixing(curve, BRIGHTEST if device.is_linear else 16)
        weights = device.matrix[1] if isinstance(device, MatrixDevice) else np.ones(1)
        self._weights = (weights if channels == 3 else weights.sum(keepdims=True)).astype(np.float32)
        self._gamma = device.system_gamma if curve == HLG else 1

    def split(self, code: Array) -> tuple[Array, Array]:
        linear = self._mixing.to_linear(code)
        return linear, self._in_stops(linear @ self._weights, self._gamma)

    def brightened(self, linear: Array, stops: Array, was: Array) -> Array:
        gain = np.exp2(stops if self._gamma == 1 else stops / self._gamma)
        for channel in linear.T:  # much faster than broadcasting
            channel *= gain
        if was.dtype.kind != "u" or self._is_linear:
            return self._curve.encode(linear)
        return _code_by_light(self._curve).take((linear.view(np.int32) >> _DROPPED_BITS) - _FIRST, mode="clip")


def stops_of(light: Light, channels: int) -> Stops:
    device = light.device
    if isinstance(device, (MatrixDevice, GrayDevice)) and device.curve:
        return _ByCurve(light, channels, device, device.curve)
    return Stops(light, channels)
