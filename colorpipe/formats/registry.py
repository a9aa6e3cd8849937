"""Every format, found by a file's content or by an extension. A format is one folder and one name here."""

import re

from ..errors import UsageError, suggest
from .dpx import DPX
from .exr import EXR
from .format import Format
from .heif import AVIF, HEIC
from .jpeg import JPEG
from .jpeg2000 import JPEG_2000
from .jxl import JPEG_XL
from .jxr import JPEG_XR
from .other import OTHER
from .png import PNG
from .psd import PSD
from .radiance import RADIANCE
from .tiff import TIFF
from .webp import WEBP

FORMATS = (TIFF, PNG, JPEG, WEBP, EXR, RADIANCE, AVIF, HEIC, JPEG_XL, PSD, JPEG_2000, DPX, JPEG_XR, OTHER)
EXTENSIONS = frozenset(extension for entry in FORMATS for extension in entry.extensions)
WRITABLE = {extension: entry for entry in FORMATS if entry.writer for extension in entry.extensions}
HEAD_BYTES = 64


def identify(head: bytes) -> Format | None:
    """The format whose signature a file's first bytes have."""
    return next((entry for entry in FORMATS if entry.signature and re.match(entry.signature, head, re.DOTALL)), None)


def format_named(extension: str, label: object) -> Format:
    extension = extension.lower().lstrip(".")
    if extension not in WRITABLE:
        problem = f"cannot write '{extension}' files" if extension else "has no extension to tell the format by"
        raise UsageError(f"{label}: {problem}; {suggest(extension, WRITABLE)}")
    return WRITABLE[extension]
