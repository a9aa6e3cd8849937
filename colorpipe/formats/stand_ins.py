"""Other ways to say what a format has no place for."""

from ..devices.base import Device
from ..devices.matrix import GrayDevice, MatrixDevice
from ..devices.named import BT709
from .metadata.exif import ORIENTATION, RESOLUTION_UNIT, X_RESOLUTION, Y_RESOLUTION
from .metadata.ifd import RATIONAL, SHORT, Directory, Entry, pack_block, parse_block
from .picture import Metadata

_INCH = 2


def as_rgb(device: Device) -> Device:
    """For a grey device, the RGB one that shows the same grey where its three channels are equal."""
    if isinstance(device, GrayDevice):
        return MatrixDevice.from_primaries(f"{device.name} as RGB", BT709, device.white, device.transfer)
    return device


def exif_with_resolution(metadata: Metadata) -> bytes | None:
    if not metadata.resolution:
        return metadata.exif
    root: Directory = {ORIENTATION: Entry.of(SHORT, [1])}
    order = "<"
    if metadata.exif:
        root, layout = parse_block(metadata.exif)
        order = layout.order
    root[X_RESOLUTION], root[Y_RESOLUTION] = (Entry.of(RATIONAL, [value]) for value in metadata.resolution)
    root[RESOLUTION_UNIT] = Entry.of(SHORT, [_INCH])
    return pack_block(root, order)
