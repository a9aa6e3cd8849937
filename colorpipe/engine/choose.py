"""Choose the path for an image. The choice depends on that image alone, so that its bytes never depend on a batch."""

from ..pipeline import Steps
from .exact import CopyKernel, ExactKernel, GreyKernel, Kernel

# Baking and checking a LUT costs about as much as this many exact pixels.
LUT_FROM_PIXELS = 1_000_000
_GREY_CODES = 1 << 16


class Kernels:
    """The kernels of one planned pipeline; its LUT is baked at most once."""

    def __init__(self, steps: Steps) -> None:
        self.steps = steps
        self._large: Kernel | None = None

    def choose(self, pixels: int, channels: int, *, exact: bool, threads: int) -> Kernel:
        if self.steps.plan.is_identity and channels == self.steps.plan.first.source.device.channels:
            return CopyKernel(self.steps)
        if channels == 1 and pixels > _GREY_CODES:
            return GreyKernel(self.steps)
        if exact or channels != 3 or pixels < LUT_FROM_PIXELS:
            return ExactKernel(self.steps)
        if self._large is None:
            from .lut import LutKernel, bake

            lut = bake(self.steps, threads)
            self._large = LutKernel(self.steps, lut) if lut else ExactKernel(self.steps)
        return self._large
