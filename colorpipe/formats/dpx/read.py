"""Reads DPX."""

from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from ...utilities.planes import Array
from ...utilities.samples import full_range, quantise
from ..bands import BAND_PIXELS, join_bands, split_bands
from ..common.header import check_page, set_orientation, set_texts
from ..common.spaces import as_signal, ycc_as_rgb
from ..orientation import upright
from ..picture import Alpha, Picture, Request
from .colour import apply_fields, is_narrow, luma_matrix
from .header import HEADER_BYTES, Element, parse_header
from .unpack import Unpacker


def _pictures(elements: list[Element]) -> list[list[Element]]:
    """The elements of each picture, colour first. Red, green, blue and alpha may each have one of their own."""
    single = {element.layout: element for element in reversed(elements)}
    pictures = [[element] for element in elements if len(element.layout) > 1 or element.layout == "Y"]
    if all(letter in single for letter in "RGB") and len({single[letter].bits for letter in "RGB"}) == 1:
        pictures.append([single[letter] for letter in "RGB"])
    if not pictures:
        raise ValueError(f"DPX with the descriptor {elements[0].descriptor} is not supported")
    if "A" in single and "A" not in pictures[0][0].layout:
        pictures[0].append(single["A"])
    return pictures


def read(file: BinaryIO, request: Request) -> Picture:
    header = parse_header(file.read(HEADER_BYTES))
    request.check_size(header.width, header.height)
    pictures = _pictures(header.elements)
    check_page(request, len(pictures))
    elements = pictures[(request.page or 1) - 1]
    unpackers = [Unpacker(file, header, element) for element in elements]
    main, letters = elements[0], "".join(element.layout for element in elements)
    colours = "YUV" if "U" in letters else "Y" if "Y" in letters else "RGB"
    matrix = luma_matrix(main, header.height) if colours == "YUV" else 0
    narrow = main.bits <= 16 and is_narrow(main)
    depth = "float" if main.bits > 16 else "8" if main.bits == 8 else "16"

    def band(planes: dict[str, Array]) -> Array:
        colour = np.stack([planes[letter] for letter in colours], axis=2)
        if matrix:
            colour = ycc_as_rgb(colour, main.bits, matrix, is_narrow=narrow)
            colour = colour.clip(min=0) if narrow else quantise(colour, depth)
        elif narrow:
            colour = as_signal(colour, main.bits, is_narrow=True).clip(min=0)
        elif depth != "float":
            colour = full_range(colour, main.bits)
        if "A" not in planes:
            return colour
        alpha = planes["A"] / (2 ** elements[-1].bits - 1 if elements[-1].bits <= 16 else 1)
        return np.dstack([colour, quantise(alpha, "float" if narrow else depth)])

    def stored_bands() -> Iterator[Array]:
        step = max(1, BAND_PIXELS // header.width)
        for top in range(0, header.height, step):
            parts = (unpacker.channels(top, min(step, header.height - top)) for unpacker in unpackers)
            yield np.ascontiguousarray(band({letter: plane for part in parts for letter, plane in part.items()}))

    def bands() -> Iterator[Array]:
        if header.orientation == 1:
            return stored_bands()
        return split_bands(upright(join_bands(stored_bands(), header.height), header.orientation))

    alpha = Alpha.STRAIGHT if "A" in letters else Alpha.NONE
    picture = Picture("DPX", header.width, header.height, len(colours), depth, bands, alpha)
    picture.is_streamed, picture.tags.has_super_whites = header.orientation == 1, narrow
    set_orientation(picture, header.orientation)
    if request.page is None and len(elements) < len(header.elements):
        hint = "; --page picks another" * (len(pictures) > 1)
        picture.warnings.append(f"only the first picture of its {len(header.elements)} image elements is read{hint}")
    apply_fields(picture, header, main)
    set_texts(picture, header.texts)
    picture.metadata.left_behind += ["time code"] * header.has_time_code + ["user data"] * header.has_user_data
    return picture
