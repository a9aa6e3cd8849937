"""Of a file with a gain map, the SDR picture or the HDR one."""

from dataclasses import replace

from ..devices.base import Device
from ..devices.curves import LINEAR
from ..devices.matrix import MatrixDevice
from ..devices.named import DEVICES
from ..formats.picture import Picture


def hdr_rendition(picture: Picture, assume: Device | None) -> Picture:
    """The picture with its gain map applied; `assume` is what lies under the map. Raises ValueError if it cannot be."""
    gain_map, base = picture.gain_map, assume or picture.tags.device or DEVICES["srgb"]
    if gain_map is None or not isinstance(base, MatrixDevice):
        raise ValueError("it is of a kind that is not supported")
    return replace(
        picture,
        depth="16",
        bands=lambda: gain_map.hdr_bands(picture.bands(), base, picture.width, picture.height),
        tags=replace(picture.tags, device=(gain_map.colours or base).with_curve(LINEAR), origin="gain map"),
    )
