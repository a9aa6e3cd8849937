"""Reads one page of a TIFF or BigTIFF file."""

import logging
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import BinaryIO

import numpy as np
from tifffile import TiffFile, TiffPage

from ...colorimetry.cie import D65_XY
from ...devices.base import Device
from ...devices.curves import LINEAR, SRGB, Curve, Sampled
from ...devices.matrix import MatrixDevice, primaries_matrix, rows_of
from ...devices.named import BT709, RELATIVE_XYZ, recognise
from ...utilities.planes import Array
from ..bands import join_bands, split_bands
from ..metadata.exif import DESCRIPTIVE_TAGS, GEOMETRY_TAGS, apply_exif_space, orientation_of, resolution_of
from ..metadata.ifd import EXIF_IFD, ICC_PROFILE, MAKER_NOTE, XMP, Directory, Entry, Layout, child, numbers, pack_block
from ..orientation import upright, upright_pair
from ..picture import Picture, Request
from ..tagging import apply_icc, apply_tag, reject_tag
from .photometric import SAMPLE_TAGS, WHITE_POINT, Samples
from .rows import StoredRows

# Without a handler, Python prints the libraries' remarks.
for _library in ("tifffile", "imagecodecs"):
    logging.getLogger(_library).addHandler(logging.NullHandler())

_PHOTOMETRIC, _DESCRIPTION, _TRANSFER_FUNCTION, _PRIMARIES, _DNG_VERSION = 262, 270, 301, 319, 50706
_COLOUR_TAGS = {WHITE_POINT: "WhitePoint", _PRIMARIES: "PrimaryChromaticities", _TRANSFER_FUNCTION: "TransferFunction"}
_IPTC = 33723
_MOST_PAGES = 10_000
# Descriptions in which programs record the layout of the pixels; they would be false of another file.
_LAYOUT_DESCRIPTIONS = (b'{"shape"', b"shape=", b"ImageJ=", b"<?xml")


def read(file: BinaryIO, request: Request) -> Picture:
    is_canon_raw = file.read(11)[8:] == b"CR\2"
    file.seek(0)
    tiff = TiffFile(file, is_lsm=False, is_ndpi=False, is_scanimage=False)
    pages = _pages(tiff)
    # A raw file's first page is a preview.
    if is_canon_raw or _DNG_VERSION in pages[0].tags or (pages[0].is_reduced and pages[0].subifds):
        raise ValueError("it is a camera raw file; develop it to TIFF first")
    if request.page is not None and not 1 <= request.page <= len(pages):
        raise ValueError(f"it has no page {request.page}, only {len(pages)}")
    page = pages[(request.page or 1) - 1]
    request.check_size(page.imagewidth, page.imagelength)
    if page.is_tiled:
        Request(max_pixels=max(request.max_pixels, 1 << 24)).check_size(page.tilewidth, page.tilelength)
    if _PHOTOMETRIC not in page.tags and page.bitspersample != 1:
        raise ValueError("it does not say what its samples mean (no PhotometricInterpretation tag)")
    layout = Layout(tiff.byteorder, tiff.is_bigtiff)
    tags = layout.read(file, page.offset, {*SAMPLE_TAGS, *_COLOUR_TAGS, *GEOMETRY_TAGS})
    samples, rows, orientation = Samples(page, tags), StoredRows(file, page), orientation_of(tags)

    def bands() -> Iterator[Array]:
        converted = map(samples.convert, rows)
        if orientation > 2:
            return split_bands(upright(join_bands(converted, page.imagelength), orientation))
        return (np.ascontiguousarray(upright(band, orientation)) for band in converted)

    width, height = upright_pair((page.imagewidth, page.imagelength), orientation)
    picture = Picture("TIFF", width, height, samples.channels, samples.depth, bands, samples.alpha)
    picture.orientation, picture.warnings = orientation, samples.warnings
    picture.is_streamed = orientation <= 2
    if request.page is None and len(pages) > 1:
        picture.warnings.append(f"it has {len(pages)} pages; only the first is read (--page picks another)")
    if _IPTC in page.tags:
        picture.metadata.left_behind.append("IPTC block")
    for name, wanted in (("ICC profile", {ICC_PROFILE}), ("XMP", {XMP}), ("EXIF", DESCRIPTIVE_TAGS)):
        try:
            tags |= layout.read(file, page.offset, wanted)
        except ValueError as error:
            if ICC_PROFILE in wanted:
                reject_tag(picture, name, str(error))
            else:
                picture.warnings.append(f"its {name} is ignored: {error}")
    _read_colour(picture, samples, tags)
    _read_metadata(picture, tags, layout)
    return picture


def _pages(tiff: TiffFile) -> list[TiffPage]:
    """The pictures, without their thumbnails and masks."""
    pages: dict[int, TiffPage] = {}
    for page in islice(tiff.pages, _MOST_PAGES):
        if page.offset in pages:  # the chain of directories runs in a circle
            break
        pages[page.offset] = page.aspage()
    if not pages:
        raise ValueError("it has no pages, or is cut short")
    return [page for page in pages.values() if not (page.is_reduced or page.is_mask)] or list(pages.values())


def _read_colour(picture: Picture, samples: Samples, tags: Directory) -> None:
    if samples.is_lab or samples.is_log:
        name = "CIELAB" if samples.is_lab else "LogLuv"
        apply_tag(picture, name, name, lambda: RELATIVE_XYZ)
        return
    if isinstance(profile := tags.get(ICC_PROFILE), Entry):
        apply_icc(picture, profile.data)
    present = [name for tag, name in _COLOUR_TAGS.items() if tag in tags]
    if picture.channels != 4 and (_TRANSFER_FUNCTION in tags or (_PRIMARIES in tags and picture.channels == 3)):
        # Cameras repeat Adobe RGB's chromaticities here, but leave its curve to EXIF.
        if _TRANSFER_FUNCTION not in tags and np.allclose(numbers(tags, _PRIMARIES)[2:3], [0.21]):
            apply_exif_space(picture, tags)
        apply_tag(picture, "TIFF colorimetry", ", ".join(present), lambda: _described_device(tags, picture.depth))
    if picture.tags.origin != "EXIF":
        apply_exif_space(picture, tags)


def _described_device(tags: Directory, depth: str) -> Device:
    """The device of TIFF 6.0's colorimetry tags; sRGB stands in for those that are absent."""
    white, corners = numbers(tags, WHITE_POINT) or list(D65_XY), numbers(tags, _PRIMARIES) or np.ravel(BT709).tolist()
    if len(white) != 2 or len(corners) != 6:
        raise ValueError("its chromaticities are damaged")
    red, green, blue = zip(corners[::2], corners[1::2], strict=True)
    matrix = primaries_matrix((red, green, blue), (white[0], white[1]))
    curves: Sequence[Curve] = [LINEAR if depth in ("half", "float") else SRGB] * 3
    if levels := numbers(tags, _TRANSFER_FUNCTION):
        light = np.reshape(levels, (1 if len(levels) % 3 else 3, -1)) / 65535
        if not ((np.diff(light) >= 0).all() and (light[:, -1] > light[:, 0]).all()):
            raise ValueError("its transfer function does not rise")
        curves = [Sampled(tuple(row)) for row in light.tolist()] * 3
    return recognise(
        MatrixDevice("TIFF colorimetry", rows_of(matrix), (white[0], white[1]), (curves[0], curves[1], curves[2]))
    )


def _read_metadata(picture: Picture, tags: Directory, layout: Layout) -> None:
    if resolution := resolution_of(tags):
        picture.metadata.resolution = upright_pair(resolution, picture.orientation)
    if isinstance(packet := tags.get(XMP), Entry):
        picture.metadata.xmp = packet.data.rstrip(b"\0") or None
    exif = {tag: entry for tag, entry in tags.items() if tag in DESCRIPTIVE_TAGS}
    if isinstance(text := exif.get(_DESCRIPTION), Entry) and text.data.startswith(_LAYOUT_DESCRIPTIONS):
        del exif[_DESCRIPTION]
    if exif:
        exif |= {tag: entry for tag, entry in tags.items() if tag in GEOMETRY_TAGS}
        had_note = MAKER_NOTE in child(exif, EXIF_IFD)
        picture.metadata.exif = pack_block(exif, layout.order)
        if had_note and MAKER_NOTE not in child(exif, EXIF_IFD):
            picture.warnings.append("its maker note is dropped: it cannot be moved safely")
