"""The colour of a HEIF picture: from its boxes, and from its video stream where they do not say."""

import struct
from dataclasses import astuple, replace

import numpy as np

from ...devices.base import Device
from ...devices.curves import HLG, PQ
from ...devices.matrix import MatrixDevice
from ...devices.named import CICP_CURVES, CICP_UNSPECIFIED
from ..picture import Picture
from ..tagging import apply_cicp, apply_icc
from .container import Item, Property
from .hevc_header import mastering_peak
from .stream import Signal, Stream

UNTAGGED = (CICP_UNSPECIFIED, CICP_UNSPECIFIED)
_UNSAID = (0, CICP_UNSPECIFIED)  # of primaries and transfer, for which 0 is reserved
_CODES = np.linspace(0, 1, 11)


def _find(items: list[Item], name: bytes, start: bytes | tuple[bytes, ...] = b"") -> bytes:
    return next((body for item in items if (body := item.find(name, start))), b"")


def boxed_signal(items: list[Item]) -> Signal | None:
    """From the first of these items that says. Raises ValueError if its box is damaged."""
    if not (body := _find(items, b"colr", b"nclx") or _find(items, b"colr", b"nclc")):
        return None
    has_range = body.startswith(b"nclx")  # QuickTime's nclc has none
    if len(body) < 10 + has_range:
        raise ValueError("its colour box is ignored: it is damaged")
    primaries, transfer, matrix = struct.unpack_from(">3H", body, 4)
    return Signal(primaries, transfer, matrix, body[10] >= 0x80 if has_range else None)


def colour_box(signal: Signal) -> Property:
    return Property(b"colr", b"nclx" + struct.pack(">3HB", *astuple(signal)[:3], 0x80 * bool(signal.is_full_range)))


def merged_signal(boxed: Signal, stream: Stream) -> Signal:
    """The box overrules the stream (ISO/IEC 23000-22, 7.3.6.4), in what it specifies."""
    coded = stream.signal
    transfer = coded.transfer if boxed.transfer in _UNSAID else boxed.transfer
    if transfer == coded.transfer and stream.preferred_transfer not in (None, *_UNSAID):
        transfer = stream.preferred_transfer or transfer
    primaries = coded.primaries if boxed.primaries in _UNSAID else boxed.primaries
    return Signal(
        primaries or CICP_UNSPECIFIED,
        transfer or CICP_UNSPECIFIED,
        coded.matrix if boxed.matrix == CICP_UNSPECIFIED else boxed.matrix,
        coded.is_full_range if boxed.is_full_range is None else boxed.is_full_range,
    )


def read_colour(picture: Picture, items: list[Item], signal: Signal, stream: Stream) -> None:
    if profile := _find(items, b"colr", (b"prof", b"rICC")):
        apply_icc(picture, profile[4:])
    described, curve = picture.tags.device, CICP_CURVES.get(signal.transfer)
    if described and curve in (PQ, HLG) and not described.is_hdr:
        _settle_hdr(picture, described, signal)
    if (signal.primaries, signal.transfer) != UNTAGGED:
        apply_cicp(picture, signal.primaries, signal.transfer)
    content = int.from_bytes(_find(items, b"clli")[:2]) or stream.content_peak
    mastering = mastering_peak(_find(items, b"mdcv")) or stream.mastering_peak
    for name, peak in (("clli", content), ("mdcv", mastering)):
        if peak:
            picture.tags.found.append(f"{name} {peak:g} cd/m²")
            picture.tags.peak = picture.tags.peak or float(peak)


def _settle_hdr(picture: Picture, described: Device, signal: Signal) -> None:
    """A profile wins over CICP, unless it only imitates the HDR curve for programs that know no better."""
    curve = CICP_CURVES[signal.transfer]
    if _has_display_curve(described):
        name = "PQ" if curve == PQ else "HLG"
        picture.warnings.append(
            f"its CICP says {name}, but its ICC profile says SDR and is used; "
            f"--assume rec2100-{name.lower()} reads it as HDR"
        )
    elif signal.primaries == CICP_UNSPECIFIED and isinstance(described, MatrixDevice):
        picture.tags.device = replace(described.with_curve(curve), name=described.name)
    else:
        picture.tags.device = None


def _has_display_curve(device: Device) -> bool:
    """Whether its greys follow a power of 1 to 3, as those of SDR do, and those of PQ and HLG do not."""
    light = device.to_xyz(np.tile(_CODES, (device.channels, 1)))[1]
    powers = _CODES ** np.linspace(1, 3, 41)[:, None]
    return bool(np.abs(powers - light).max(axis=1).min() < 0.03)
