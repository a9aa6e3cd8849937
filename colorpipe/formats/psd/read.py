"""Reads the merged picture of a Photoshop document.

By hand, because Pillow takes saved channels for colour or transparency, and OpenImageIO refuses Lab and reads only
from a named file.
"""

from collections.abc import Iterator
from functools import cache
from typing import BinaryIO

import numpy as np

from ...devices.curves import LINEAR
from ...devices.named import recognise
from ...utilities.planes import Array
from ..bands import join_bands, split_bands
from ..common.header import check_page, dropped_channels, once_each
from ..common.spaces import tag_as_lab
from ..orientation import upright
from ..picture import Alpha, Picture, Request
from ..tagging import apply_icc, reject_tag
from .colour import DEPTHS, as_colours, is_matted, without_matte
from .document import Document, Mode, read_document
from .merged import Merged
from .resources import (
    CHANNEL_IDS,
    ICC_PROFILE,
    TRANSPARENT_INDEX,
    VERSION_INFO,
    attach_metadata,
    describe_channels,
    parse_resources,
)

_SAVE_AGAIN = 'save it with "Maximize Compatibility" on, or flattened'


def read(file: BinaryIO, request: Request) -> Picture:
    document = read_document(file)
    request.check_size(document.width, document.height)
    check_page(request)
    resources = parse_resources(document.resources)
    bodies = resources.bodies
    has_merged = bodies.get(VERSION_INFO, b"")[4:5]  # empty where the file does not say
    if document.has_layers and has_merged == b"\0":
        raise ValueError(f"it holds layers but no merged picture; {_SAVE_AGAIN}")
    warnings = _mode_warnings(document)
    warn = once_each(warnings)
    has_transparency = _has_transparency(document, bodies)
    merged = Merged(file, document, document.colours + has_transparency, warn)
    transparent_index = _transparent_index(document, bodies, merged)
    has_matte = cache(lambda: has_transparency and is_matted(merged.bands(), document))

    def stored_bands() -> Iterator[Array]:
        may_be_blank = document.has_layers and not has_merged
        for band in merged.bands():
            may_be_blank = may_be_blank and _is_blank(band[..., : document.colours])
            yield as_colours(without_matte(band, document) if has_matte() else band, document, transparent_index)
        if may_be_blank:
            warn(f"it has layers, but its merged picture is blank; if they are not, {_SAVE_AGAIN}")

    def bands() -> Iterator[Array]:
        if picture.orientation == 1:
            return stored_bands()
        return split_bands(upright(join_bands(stored_bands(), document.height), picture.orientation))

    name, channels = "PSB" if document.is_large else "PSD", 3 if document.mode is Mode.INDEXED else document.colours
    alpha = Alpha.STRAIGHT if has_transparency or transparent_index is not None else Alpha.NONE
    picture = Picture(name, document.width, document.height, channels, DEPTHS[document.bits], bands, alpha)
    picture.warnings = warnings
    extras = document.channels - document.colours
    if dropped := extras - has_transparency:
        names = ", ".join(describe_channels(bodies, extras, dropped))
        warn(f"{dropped_channels(dropped)}: {names or 'not marked as transparency'}")
    _apply_tags(picture, document, bodies.get(ICC_PROFILE))
    attach_metadata(picture, resources)
    picture.is_streamed = merged.is_streamed and picture.orientation == 1
    return picture


def _mode_warnings(document: Document) -> list[str]:
    if document.mode is Mode.MULTICHANNEL and document.channels > 1:
        raise ValueError("it is in Multichannel mode, whose inks have no profile; convert it to CMYK or RGB")
    if document.mode in (Mode.DUOTONE, Mode.MULTICHANNEL):
        return [f"it is in {document.mode.name.title()} mode, and is read as grey: the colours of its inks are dropped"]
    return []


def _has_transparency(document: Document, bodies: dict[int, bytes]) -> bool:
    """Any other extra channel is a saved selection or a spot colour. Transparency has the identifier 0."""
    if document.channels == document.colours or document.mode in (Mode.BITMAP, Mode.INDEXED):
        return False
    return document.has_transparency or (not document.has_layers and bodies.get(CHANNEL_IDS, b"")[:4] == bytes(4))


def _transparent_index(document: Document, bodies: dict[int, bytes], merged: Merged) -> int | None:
    """Photoshop sets one aside even for an opaque picture, so it counts only if a pixel has it."""
    if document.mode is not Mode.INDEXED or len(body := bodies.get(TRANSPARENT_INDEX, b"")) < 2:
        return None
    index = int.from_bytes(body[:2])
    return index if index < 256 and any((band == index).any() for band in merged.bands()) else None


def _is_blank(band: Array) -> bool:
    white = np.iinfo(band.dtype).max if band.dtype.kind == "u" else 1
    return any((band == level).all() for level in (0, white))


def _apply_tags(picture: Picture, document: Document, profile: bytes | None) -> None:
    tags = picture.tags
    if document.mode is Mode.LAB:
        tag_as_lab(picture, "colour mode")
    elif profile:
        apply_icc(picture, profile)
    # At 32 bits the samples are linear light, and the profile gives only the primaries.
    tags.is_linear = document.bits == 32
    if tags.is_linear and tags.device and not tags.device.is_linear:
        tags.device = recognise(tags.device.with_curve(LINEAR))
        if not tags.device.is_linear:
            tags.device, tags.origin = None, "none"
            tags.found.pop()
            reject_tag(picture, "ICC profile", "it has no primaries for the linear light of a 32-bit document")
