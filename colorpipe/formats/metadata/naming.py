"""Pieces of metadata by name, for warnings."""

from collections.abc import Iterable

from ...utilities.text import printable

DIRECTORY_NAMES = {0: "first directory", 34665: "Exif directory", 34853: "GPS directory"}
DIRECTORY_NAMES |= {40965: "interoperability directory"}
_GPS, _MOST_NAMES, _LONGEST_NAME = 34853, 6, 60


def tag_name(tag: int, parent: int) -> str:
    from PIL.ExifTags import GPSTAGS, TAGS

    if tag and tag in DIRECTORY_NAMES:
        return f"the {DIRECTORY_NAMES[tag]}"
    return (GPSTAGS if parent == _GPS else TAGS).get(tag, f"tag {tag}")


def listed(names: Iterable[str]) -> str:
    """The first few, and how many more there are."""
    distinct = list(dict.fromkeys(names))
    shown = ", ".join(printable(name[:_LONGEST_NAME]) for name in distinct[:_MOST_NAMES])
    return shown if len(distinct) <= _MOST_NAMES else f"{shown} and {len(distinct) - _MOST_NAMES} more"
