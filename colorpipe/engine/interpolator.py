"""OpenColorIO's vectorised tetrahedral interpolation, on arrays of shape (N, channels)."""

import threading
from typing import Any

import numpy as np
import PyOpenColorIO as ocio

from ..utilities.planes import Array
from .lattice import Shaper

_BIT_DEPTHS = {"uint8": ocio.BIT_DEPTH_UINT8, "uint16": ocio.BIT_DEPTH_UINT16, "float32": ocio.BIT_DEPTH_F32}
_ROW = 1024  # pixels; short rows keep OpenColorIO's working line in the cache


def positions_by_code(shaper: Shaper, dtype: np.dtype[Any]) -> Array:
    return shaper.position(np.linspace(0, 1, np.iinfo(dtype).max + 1)).astype(np.float32)


def _image(pixels: Array, width: int) -> Any:
    pixel, sample = 3 * pixels.itemsize, pixels.itemsize
    depth = _BIT_DEPTHS[pixels.dtype.name]
    return ocio.PackedImageDesc(pixels, width, len(pixels) // width, 3, depth, sample, pixel, width * pixel)


class Interpolator:
    """Integers are code values, and go through the shaper; floats are positions on the lattice."""

    def __init__(self, nodes: Array, shaper: Shaper) -> None:
        self._nodes, self._shaper = nodes, shaper
        self._processors: dict[tuple[str, str], list[Any]] = {}
        self._lock = threading.Lock()

    def _processor(self, first_channel: int, source: np.dtype[Any], target: np.dtype[Any]) -> Any:
        group = ocio.GroupTransform()
        if source.kind == "u" and self._shaper != Shaper():
            positions = positions_by_code(self._shaper, source)
            curve = ocio.Lut1DTransform(length=len(positions))
            curve.setData(positions.repeat(3))
            group.appendTransform(curve)
        cube = ocio.Lut3DTransform(gridSize=len(self._nodes), interpolation=ocio.INTERP_TETRAHEDRAL)
        is_rgb = self._nodes.shape[-1] == 3
        triples = self._nodes if is_rgb else self._nodes.take(first_channel + np.arange(3), axis=-1, mode="clip")
        cube.setData(triples.ravel())
        group.appendTransform(cube)
        config = ocio.Config.CreateRaw()
        config.setProcessorCacheFlags(ocio.PROCESSOR_CACHE_OFF)  # its key is a slow print-out of the LUT
        depths = _BIT_DEPTHS[source.name], _BIT_DEPTHS[target.name]
        return config.getProcessor(group).getOptimizedCPUProcessor(*depths, ocio.OPTIMIZATION_NONE)

    def __call__(self, pixels: Array, out: Array) -> None:
        key, channels = (pixels.dtype.name, out.dtype.name), out.shape[1]
        with self._lock:
            if key not in self._processors:
                # OpenColorIO takes three channels at a time, so a fourth ink is a second LUT.
                self._processors[key] = [self._processor(at, pixels.dtype, out.dtype) for at in range(0, channels, 3)]
        rest = len(out) % _ROW
        for first, processor in zip((0, 3), self._processors[key], strict=False):
            triples = out if channels == 3 else np.empty((len(out), 3), out.dtype)
            for part, width in ((slice(0, len(out) - rest), _ROW), (slice(len(out) - rest, None), rest)):
                if len(pixels[part]):
                    processor.apply(_image(pixels[part], width), _image(triples[part], width))
            if triples is not out:
                out[:, first : first + 3] = triples[:, : channels - first]
