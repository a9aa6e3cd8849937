"""What reading AVIF and HEIC share: all but the codec."""

from typing import BinaryIO

from ..picture import Picture, Request
from .container import parse
from .gain_map import Opener, attach_gain_map, with_base_as_primary


def read_with(opener: Opener, file: BinaryIO, request: Request) -> Picture:
    container = with_base_as_primary(parse(file.read()))
    picture, primary = opener(container, request)
    primary.describe(picture, request)
    attach_gain_map(picture, container, request, opener)
    return picture
