"""Filling in a picture from its file's header."""

import io
import re
from collections.abc import Callable
from typing import BinaryIO

from ...utilities.text import utf8_or_latin1
from ..metadata.exif import attach_exif, orientation_of, resolution_of
from ..orientation import upright_pair
from ..picture import Picture, Request

CUT_SHORT = "its pixel data is cut short"
_PROGRAMS_MARK = re.compile(
    rb"(created|generated|written) (by|with) \S*(gimp|magick|irfanview|openjpeg|grok)"
    rb"|creator:|vips2ppm|lavc|kakadu|kdu-",
    re.I,
)


def bytes_at(file: BinaryIO, start: int, size: int | None = None) -> bytes:
    """As many of them as there are. A file's own `read` would first allocate whatever a damaged header asks for."""
    left = max(0, file.seek(0, io.SEEK_END) - start)
    if not left:
        return b""
    file.seek(start)
    return file.read(left if size is None else min(size, left))


def once_each(warnings: list[str]) -> Callable[[str], None]:
    """A function that adds a warning to the list, unless it is there. Pixels may be decoded more than once."""

    def warn(warning: str) -> None:
        if warning not in warnings:
            warnings.append(warning)

    return warn


def check_page(request: Request, pages: int = 1) -> None:
    if request.page is not None and not 1 <= request.page <= pages:
        raise ValueError(f"it has no page {request.page}: there {'is 1' if pages == 1 else f'are {pages}'}")


def set_orientation(picture: Picture, orientation: int) -> None:
    """For a picture that still has its stored width and height."""
    picture.orientation = orientation
    picture.width, picture.height = upright_pair((picture.width, picture.height), orientation)


def set_exif(picture: Picture, block: bytes) -> None:
    tags = attach_exif(picture, block)
    set_orientation(picture, orientation_of(tags))
    set_resolution(picture, *(resolution_of(tags) or (0, 0)))


def set_resolution(picture: Picture, x: float, y: float) -> None:
    """Pixels per inch, as stored. The orientation must be set first."""
    if 0.05 < x < 1e7 and 0.05 < y < 1e7:
        picture.metadata.resolution = upright_pair((round(float(x), 1), round(float(y), 1)), picture.orientation)


def set_texts(picture: Picture, fields: dict[str, bytes]) -> None:
    """Text fields of fixed size, under PNG's keywords. An unused one is blank, or all ones."""
    for keyword, field in fields.items():
        if used := field.partition(b"\0")[0].strip(b"\xff \r\n"):
            picture.metadata.text[keyword] = utf8_or_latin1(used)


def set_comments(picture: Picture, comments: list[bytes]) -> None:
    """But for those that only name the program that wrote the file, which are not true of an output."""
    lines = (comment.strip() for comment in comments)
    set_texts(picture, {"Comment": b"\n".join(line for line in lines if not _PROGRAMS_MARK.match(line))})


def dropped_channels(count: int) -> str:
    return f"{count} extra {'channel is' if count == 1 else 'channels are'} dropped"
