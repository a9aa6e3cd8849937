"""From a file's colour tags to a device. Offer the tags in their format's order: the first usable one wins."""

from collections.abc import Callable
from dataclasses import replace

from ..colorimetry.cie import D50_XY
from ..devices.base import Device
from ..devices.curves import Curve
from ..devices.icc.read import is_colorimetric, read_icc
from ..devices.matrix import GrayDevice, MatrixDevice, Primaries
from ..devices.named import RELATIVE_XYZ, as_rgb, from_cicp, recognise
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


def _suited(picture: Picture, device: Device) -> Device:
    """A profile's device for these pixels. Editors leave the profile behind when they go between grey and RGB."""
    if device.icc and is_colorimetric(device.icc) and picture.depth in ("half", "float"):
        if device.icc[16:20] != b"XYZ ":
            raise ValueError("it is for Lab, whose range in floats is not known")
        return replace(RELATIVE_XYZ, name=device.name, white=D50_XY)  # floats are XYZ as it is
    if (picture.channels, device.channels) == (1, 3) and device.curve:
        return recognise(GrayDevice(f"grey, {device.name}", device.curve))
    if (picture.channels, device.channels) == (1, 3) and not (device.icc and is_colorimetric(device.icc)):
        return device
    if picture.channels == 3 and isinstance(device, GrayDevice):
        return recognise(as_rgb(device))
    _check_channels(picture, device)
    return device


def apply_icc(picture: Picture, profile: bytes, *, must_fit: bool = False) -> None:
    """With `must_fit`, a profile for other channels is passed over, since a better tag follows."""
    try:
        own = read_icc(bytes(profile))
        if must_fit:
            _check_channels(picture, own)
        device = _suited(picture, own)
    except ValueError as error:
        reject_tag(picture, "ICC profile", str(error))
        return
    if own.channels != picture.channels and picture.tags.device is None:
        kinds = f"is for {PIXEL_KINDS[own.channels]} but the pixels are {PIXEL_KINDS[picture.channels]}"
        picture.warnings.append(f"its ICC profile {kinds}; only its tone curve is used")
    _accept(picture, "ICC profile", f"ICC profile '{own.name}'", device)


def chromaticity_device(name: str, primaries: Primaries, white: tuple[float, float], curve: Curve) -> Device:
    return recognise(MatrixDevice.from_primaries(name, primaries, white, curve))
