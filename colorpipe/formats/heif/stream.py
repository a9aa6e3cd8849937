"""What the headers of an AV1 or HEVC stream say, and the bits that they are made of."""

from dataclasses import dataclass

from ...devices.named import CICP_UNSPECIFIED


@dataclass(frozen=True)
class Signal:
    """Code points of ITU-T H.273."""

    primaries: int = CICP_UNSPECIFIED
    transfer: int = CICP_UNSPECIFIED
    matrix: int = CICP_UNSPECIFIED
    is_full_range: bool | None = None  # None where it is not stated


@dataclass
class Stream:
    signal: Signal = Signal()
    preferred_transfer: int | None = None  # HLG may pass for BT.2020's SDR, and name itself here
    content_peak: float = 0  # cd/m²
    mastering_peak: float = 0


class Bits:
    def __init__(self, data: bytes | memoryview, codec: str) -> None:
        self._value, self._left = int.from_bytes(data), 8 * len(data)
        self.damaged = ValueError(f"its {codec} header is damaged")

    def __call__(self, count: int = 1) -> int:
        self._left -= count
        if self._left < 0:
            raise self.damaged
        return self._value >> self._left & ((1 << count) - 1)

    def golomb(self, largest: int = 2**32) -> int:
        """A number in the exponential Golomb code."""
        zeros = 0
        while not self():
            zeros += 1
        value = (1 << zeros) - 1 + self(zeros if zeros < 32 else 0)
        if value > largest:
            raise self.damaged
        return value
