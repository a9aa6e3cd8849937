"""Text as people save it, and text that is safe to print."""

import codecs
import logging
import re
from pathlib import Path

from .protection import note_input

log = logging.getLogger("colorpipe")

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def read_limited(path: Path, limit: int) -> bytes:
    """A file's bytes; ValueError, without reading it all, if there are more than the limit."""
    note_input(path)
    with path.open("rb") as file:
        data = file.read(limit + 1)
    if len(data) > limit:
        raise ValueError(f"larger than the limit of {limit / 1e6:.0f} MB")
    return data


def decode_text(data: bytes, name: str) -> str:
    """Decode by the byte-order mark or the pattern of zero bytes, with plain line ends and spaces."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8")
    head = data[:200]
    if encoding == "utf-8" and head.count(0) > len(head) // 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8" or b"\0" in data:
            raise ValueError("not a text file, or a damaged one; save it as UTF-8") from None
        log.warning("%s: not UTF-8, so read as Windows-1252; numbers are not affected", name)
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise ValueError("not a text file; save it as UTF-8")
    return re.sub(r"\r+\n|\r", "\n", text).replace("\xa0", " ").replace("\ufeff", "").rstrip("\x1a")


def utf8_or_latin1(data: bytes) -> str:
    """For text in a file's header, which programs write in either. Latin-1 hardly ever passes for UTF-8."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("latin-1")


def printable(text: object) -> str:
    """Text from a file or its name, with nothing that a terminal would obey."""
    return _CONTROLS.sub(lambda found: ascii(found.group())[1:-1], str(text))
