"""Of a file with a gain map, the SDR picture or the HDR one. One is stored, and the map makes the other."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..devices.base import Device
from ..devices.curves import LINEAR, SRGB
from ..devices.matrix import MatrixDevice
from ..devices.named import DEVICES, as_rgb, recognise
from ..formats.gain_map import GainMap, in_primaries
from ..formats.gain_map_metadata import unused
from ..formats.picture import Alpha, Picture
from ..utilities.alpha import opacity, unmultiplied
from ..utilities.planes import Array
from ..utilities.samples import quantise

_ORIGIN = "gain map"
_SDR_TAKEN = "it has a gain map, which is used only for an HDR destination; this is its SDR picture"


def is_from_gain_map(picture: Picture) -> bool:
    return picture.tags.origin == _ORIGIN


def _straight(picture: Picture, band: Array) -> Array:
    if picture.alpha is not Alpha.PREMULTIPLIED:
        return band[..., : picture.channels]
    return unmultiplied(band.reshape(-1, band.shape[2]), may_glow=False)[0].reshape(*band.shape[:2], -1)


def _alternate(picture: Picture, gain_map: GainMap, base: MatrixDevice) -> Picture:
    """HDR as linear light; SDR as code values, as if it had been stored."""
    working, is_sdr = gain_map.working_colours(base), gain_map.recovery.has_hdr_base
    device = (gain_map.alternate or working).with_curve(SRGB) if is_sdr else working.with_curve(LINEAR)

    def bands() -> Iterator[Array]:
        apply, top = gain_map.applier(base, picture.width, picture.height), 0
        for band in picture.bands():
            pixels = apply(_straight(picture, band), top)
            top += len(band)
            if is_sdr:
                pixels = SRGB.encode(in_primaries(pixels, working, device).clip(0, 1))
            if picture.alpha is not Alpha.NONE:
                pixels = np.dstack([pixels, opacity(band)])
            yield quantise(pixels, "8" if picture.depth == "8" else "16") if is_sdr else pixels

    return replace(
        picture,
        channels=3,
        depth=picture.depth if is_sdr else "16",
        bands=bands,
        alpha=Alpha.NONE if picture.alpha is Alpha.NONE else Alpha.STRAIGHT,
        tags=replace(picture.tags, device=recognise(device), origin=_ORIGIN, peak=None, has_super_whites=False),
    )


def choose_rendition(
    picture: Picture, assume: Device | None, hdr: bool | None
) -> tuple[Picture, str | None, list[str]]:
    """The picture to read, which of the file's two it is ("sdr" or "hdr"), and what to warn of.

    `assume` is the base's device. Where `hdr` is None, the base is taken.
    """
    gain_map, base = picture.gain_map, as_rgb(assume or picture.tags.device or DEVICES["srgb"])
    if gain_map is None:
        return picture, "sdr" if picture.tags.has_gain_map and not base.is_hdr else None, []
    stored, other = ("hdr", "sdr") if gain_map.recovery.has_hdr_base else ("sdr", "hdr")
    if hdr is None or hdr == gain_map.recovery.has_hdr_base:
        return picture, stored, [_SDR_TAKEN] if hdr is False else []
    if not isinstance(base, MatrixDevice):
        return picture, stored, [unused(picture, f"{base.name} has no primaries to apply it in")]
    return _alternate(picture, gain_map, base), other, []
