"""Subjects taken out of EXIF. The block is built anew, so that no byte of them stays."""

from ...formats.metadata.ifd import (
    ASCII,
    BYTE,
    EXIF_IFD,
    GPS_IFD,
    UNDEFINED,
    Directory,
    Entry,
    child,
    pack_block,
    parse_block,
)
from ...formats.metadata.naming import tag_name
from ...utilities.text import utf8_or_latin1
from .sieve import Sieve

# The Exif directory's tags whose meaning EXIF 3.0 fixes. The maker note is not one: makers keep positions, place
# names, faces and serial numbers there, some of them enciphered.
_STANDARD_TAGS = frozenset(
    {33434, 33437, 34850, 34852, 34855, 34856, 34858, 34859, *range(34864, 34870), 36864, 36867, 36868}
    | {*range(36880, 36883), 37121, *range(37377, 37387), 37396, 37510, *range(37520, 37523), *range(37888, 37894)}
    | {*range(40960, 40965), 41483, 41484, *range(41486, 41489), 41492, 41493, 41495, *range(41728, 41731)}
    | {*range(41985, 41995), 41996, 42016, *range(42032, 42045), *range(42080, 42083)}
)
_PADDING = (59932, 59933)  # Windows' own
_CREDITS = (315, 33432, 40093, 42039)
_WINDOWS_TEXTS, _WINDOWS_KEYWORDS, _USER_COMMENT = range(40091, 40096), 40094, 37510


def cleaned_exif(block: bytes, sieve: Sieve) -> bytes:
    root, layout = parse_block(block)
    tags = child(root, EXIF_IFD)
    for tag in sorted(tags.keys() - _STANDARD_TAGS - sieve.exif_tags):
        del tags[tag]
        if tag not in _PADDING:
            sieve.unreadable.append(f"EXIF {tag_name(tag, EXIF_IFD)}")
    for tag in sieve.gps_tags:
        child(root, GPS_IFD).pop(tag, None)
    for directory in (root, tags):
        _clean(directory, sieve)
    return pack_block(root, layout.order)


def _clean(directory: Directory, sieve: Sieve) -> None:
    for tag, entry in list(directory.items()):
        if tag in sieve.exif_tags:
            del directory[tag]
        elif isinstance(entry, Entry) and entry.kind in (ASCII, BYTE, UNDEFINED) and tag not in _CREDITS:
            label, text = f"EXIF {tag_name(tag, 0)}", _text(tag, entry.data)
            if tag == _WINDOWS_KEYWORDS and (kept := sieve.kept_keywords(label, text)):
                directory[tag] = Entry(BYTE, f"{kept}\0".encode("utf-16-le"))
            elif tag == _WINDOWS_KEYWORDS or sieve.takes_text(label, text):
                del directory[tag]


def _text(tag: int, data: bytes) -> str:
    if tag in _WINDOWS_TEXTS:
        return data.decode("utf-16-le", "replace").rstrip("\0")
    # A comment starts with the name of its encoding. Without its zeros, Latin UTF-16 reads the same in both orders.
    return utf8_or_latin1(data[8 if tag == _USER_COMMENT else 0 :].replace(b"\0", b""))
