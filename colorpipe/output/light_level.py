"""The brightest channel of any pixel of an HDR output (MaxCLL, CTA-861.3), measured as its bands pass."""

from collections.abc import Iterable, Iterator

import numpy as np

from ..devices.matrix import MatrixDevice
from ..devices.named import as_rgb
from ..profile.record import Profile, light_of
from ..utilities.planes import Array, transform
from ..utilities.samples import to_planes


class LightLevel:
    def __init__(self, destination: Profile, stated: float) -> None:
        """`stated` is the cd/m² that the file will state in any case."""
        self._light, self._luminance = light_of(destination), destination.luminance
        device = as_rgb(destination.device)
        assert isinstance(device, MatrixDevice)
        self._to_channels = np.linalg.inv(device.matrix)
        self.brightest = stated

    def _measure(self, band: Array) -> None:
        # No channel is brighter than the grey of its code value, so nearly every pixel is passed over unconverted.
        grey = float(self._light.encode(self._light.white[:, None] * self.brightest / self._luminance).min())
        limit = (grey + 0.5 / 1023) * (np.iinfo(band.dtype).max if band.dtype.kind == "u" else 1)
        colour = band[..., : self._light.device.channels]
        if colour.max() > limit:
            bright = to_planes(colour[(colour > limit).any(axis=2)], colour.shape[2])
            level = float(transform(self._to_channels, self._light.decode(bright)).max()) * self._luminance
            self.brightest = max(self.brightest, level)

    def watch(self, bands: Iterable[Array]) -> Iterator[Array]:
        for band in bands:
            self._measure(band)
            yield band
