"""A TIFF file's chain of directories, and the tags of one of them."""

import contextlib
import struct
from collections.abc import Callable
from itertools import islice
from typing import BinaryIO

from tifffile import TIFF, TiffFile, TiffPage

from ..metadata.ifd import Directory, Layout, data_of

_MOST_PAGES = 10_000


def _listing(file: BinaryIO, page: TiffPage) -> tuple[list[int], bytes]:
    """The numbers of a page's tags, damaged ones too, and its pointer to the next directory."""
    form = page.parent.tiff
    file.seek(page.offset)
    (count,) = struct.unpack(form.tagnoformat, file.read(form.tagnosize))
    entries = struct.iter_unpack(f"{form.byteorder}H{form.tagsize - 2}x", file.read(count * form.tagsize))
    return [tag for (tag,) in entries], file.read(form.offsetsize)


def directories(file: BinaryIO, warn: Callable[[str], None]) -> list[TiffPage]:
    """All of them, thumbnails and masks too, up to where the chain is broken."""
    try:
        tiff = TiffFile(file, is_lsm=False, is_ndpi=False, is_scanimage=False)
    except (TypeError, IndexError) as error:
        raise ValueError("a tag that describes its pixels is damaged") from error
    found: dict[int, TiffPage] = {}
    with contextlib.suppress(Exception):  # tifffile fails in every way on what is no directory
        for each in islice(tiff.pages, _MOST_PAGES):
            if each.offset in found:  # the chain runs in a circle
                break
            found[each.offset] = each.aspage()
    if not (pages := list(found.values())):
        raise ValueError("it has no pages, or is cut short")
    while len(pages) > 1 and not (pages[-1].imagewidth and pages[-1].dataoffsets):
        pages.pop()
    if len(found) < _MOST_PAGES and _listing(file, pages[-1])[1] != bytes(tiff.tiff.offsetsize):
        warn("its pointer to a next page is broken; any later pages are lost")
    return pages


def tag_name(tag: int) -> str:
    return f"{TIFF.TAGS.get(tag, str(tag))} tag"


class PageTags:
    """Each tag is read on its own, so that a damaged one costs no other."""

    def __init__(self, file: BinaryIO, page: TiffPage, wanted: set[int]) -> None:
        self.layout = Layout(page.parent.byteorder, page.parent.is_bigtiff)
        self.listed = set(_listing(file, page)[0])
        self.values: Directory = {}
        self.damaged_within: list[str] = []  # the names of tags that were lost from the directories below
        for tag in sorted(wanted & self.listed):
            with contextlib.suppress(ValueError):
                damaged: list[str] = []
                self.values |= self.layout.read(file, page.offset, {tag}, damaged)
                self.damaged_within += damaged if tag in self.values else []
        self.lost = (wanted & self.listed) - set(self.values)

    def data(self, tag: int) -> bytes:
        return data_of(self.values, tag)
