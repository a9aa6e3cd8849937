"""From a file's colour tags to a device. Offer the tags in their format's order: the first usable one wins."""

from collections.abc import Callable

from ..devices.base import Device
from ..devices.curves import Curve
from ..devices.icc.read import read_icc
from ..devices.matrix import GrayDevice, MatrixDevice, Primaries
from ..devices.named import from_cicp, recognise
from .picture import PIXEL_KINDS, Picture

_UNTAGGED = "; the picture is read as untagged"


def reject_tag(picture: Picture, origin: str, reason: str) -> None:
    """Warn of a tag that cannot be used. A later tag that wins puts its own name in the warning."""
    picture.tags.found.append(f"{origin} (unusable)")
    if picture.tags.device is None:
        picture.warnings.append(f"its {origin} is ignored: {reason}{_UNTAGGED}")


def _accept(picture: Picture, origin: str, description: str, device: Device) -> None:
    picture.tags.found.append(description)
    if picture.tags.device is None:
        picture.tags.device, picture.tags.origin = device, origin
        picture.warnings[:] = [line.replace(_UNTAGGED, f"; its {origin} is used instead") for line in picture.warnings]


def _check_channels(picture: Picture, device: Device) -> None:
    if device.channels != picture.channels:
        raise ValueError(f"it is for {PIXEL_KINDS[device.channels]} but the pixels are {PIXEL_KINDS[picture.channels]}")


def apply_tag(picture: Picture, origin: str, description: str, make: Callable[[], Device]) -> None:
    """Offer a tag that describes RGB; a grey picture takes its curve. `make` raises ValueError if it is unusable."""
    try:
        device = make()
        if picture.channels == 1 and device.channels == 3 and device.curve:
            device = recognise(GrayDevice(f"grey, {description}", device.curve))
        _check_channels(picture, device)
    except ValueError as error:
        reject_tag(picture, origin, str(error))
    else:
        _accept(picture, origin, description, device)


def apply_cicp(picture: Picture, primaries: int, transfer: int, origin: str = "CICP") -> None:
    apply_tag(picture, origin, f"{origin} {primaries}/{transfer}", lambda: from_cicp(primaries, transfer))


def apply_icc(picture: Picture, profile: bytes) -> None:
    try:
        device = read_icc(bytes(profile))
        _check_channels(picture, device)
    except ValueError as error:
        reject_tag(picture, "ICC profile", str(error))
    else:
        _accept(picture, "ICC profile", f"ICC profile '{device.name}'", device)


def chromaticity_device(name: str, primaries: Primaries, white: tuple[float, float], curve: Curve) -> Device:
    return recognise(MatrixDevice.from_primaries(name, primaries, white, curve))
