"""Reads one page of a TIFF or BigTIFF file."""

import logging
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np
from tifffile import TiffPage

from ...utilities.planes import Array
from ..bands import join_bands, split_bands
from ..common.header import once_each
from ..metadata.exif import orientation_of, warn_of_damaged_tags
from ..metadata.ifd import ICC_PROFILE
from ..orientation import upright, upright_pair
from ..picture import Picture, Request
from .colour import COLOUR_TAGS, read_colour
from .defaults import completed
from .directories import PageTags, directories, tag_name
from .metadata import BLOCK_NAMES, METADATA_TAGS, read_metadata
from .old_jpeg import OLD_JPEG_TAGS
from .photometric import SAMPLE_TAGS, Samples
from .places import Places
from .rows import StoredRows

# Without a handler, Python prints the libraries' remarks.
for _library in ("tifffile", "imagecodecs"):
    logging.getLogger(_library).addHandler(logging.NullHandler())

_DNG_VERSION = 50706


def read(file: BinaryIO, request: Request) -> Picture:
    warnings: list[str] = []
    warn = once_each(warnings)
    is_canon_raw = file.read(11)[8:] == b"CR\2"
    file.seek(0)
    chain = directories(file, warn)
    pages = [page for page in chain if not (page.is_reduced or page.is_mask)] or chain
    # A raw file's first page is a preview.
    if is_canon_raw or _DNG_VERSION in pages[0].tags or (pages[0].is_reduced and pages[0].subifds):
        raise ValueError("it is a camera raw file; develop it to TIFF first")
    if request.page is not None and not 1 <= request.page <= len(pages):
        raise ValueError(f"it has no page {request.page}, only {len(pages)}")
    stated = pages[(request.page or 1) - 1]
    tags = PageTags(file, stated, {*SAMPLE_TAGS, *COLOUR_TAGS, *METADATA_TAGS, *OLD_JPEG_TAGS})
    page = completed(file, stated, tags, warn)
    _check_size(page, request)
    samples, orientation = Samples(page, tags, warn), orientation_of(tags.values)
    places = Places(file, stated, chain, warn)
    rows = StoredRows(page, tags.values, places, samples.needs_jpeg_components)

    def bands() -> Iterator[Array]:
        converted = samples.convert(rows)
        if orientation > 2:
            return split_bands(upright(join_bands(converted, page.imagelength), orientation))
        return (np.ascontiguousarray(upright(band, orientation)) for band in converted)

    width, height = upright_pair((page.imagewidth, page.imagelength), orientation)
    picture = Picture("TIFF", width, height, samples.channels, samples.depth, bands, samples.alpha)
    picture.orientation, picture.warnings = orientation, warnings
    picture.is_streamed, picture.tags.has_super_whites = orientation <= 2, samples.has_super_whites
    if request.page is None and len(pages) > 1:
        warn(f"it has {len(pages)} pages; only the first is read (--page picks another)")
    for tag in sorted(tags.lost - {ICC_PROFILE}):
        warn(f"its {BLOCK_NAMES.get(tag) or tag_name(tag)} is ignored: it is damaged")
    warn_of_damaged_tags(picture, tags.damaged_within)
    read_colour(picture, samples, tags)
    read_metadata(picture, tags)
    return picture


def _check_size(page: TiffPage, request: Request) -> None:
    request.check_size(page.imagewidth, page.imagelength)
    if page.is_tiled:
        Request(max_pixels=max(request.max_pixels, 1 << 24)).check_size(page.tilewidth, page.tilelength)
