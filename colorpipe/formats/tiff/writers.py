"""Which program wrote a page, for those whose samples mean something that their tags do not say."""

import re

from ..metadata.exif import ORIENTATION
from ..metadata.ifd import XMP
from ..metadata.xmp import COLORPIPE
from .directories import PageTags

_FILL_ORDER, _PAGE_NUMBER, _SOFTWARE, _SAMPLE_FORMAT, _LARGEST_SAMPLE = 266, 297, 305, 339, 341
_PHOTOSHOP_ITSELF = re.compile(rb"Adobe Photoshop(?! Lightroom| Camera Raw)")


def is_ours(tags: PageTags) -> bool:
    return COLORPIPE.encode() in tags.data(XMP)


def is_from_libvips(tags: PageTags) -> bool:
    """It does not name itself, but few others state both of these defaults and leave out their name."""
    return {ORIENTATION, _SAMPLE_FORMAT} <= tags.listed and not {_SOFTWARE, _FILL_ORDER} & tags.listed


def has_imagemagicks_floats(tags: PageTags) -> bool:
    """It does not name itself either, but states all of these with floats."""
    return {_FILL_ORDER, _PAGE_NUMBER, _LARGEST_SAMPLE} <= tags.listed


def is_from_photoshop(tags: PageTags) -> bool:
    """Our own files keep the Software tag of their input."""
    return bool(_PHOTOSHOP_ITSELF.match(tags.data(_SOFTWARE))) and not is_ours(tags)
