"""PNG's text chunks, and the profiles and metadata that ImageMagick, ExifTool and Exiv2 put in them as hex."""

import re
import struct
import zlib
from collections.abc import Iterator

from ...utilities.text import utf8_or_latin1
from ..picture import Metadata
from .chunks import MOST_INFLATED, Chunk, chunk, inflate

_XMP_KEYWORD, _RAW = "XML:com.adobe.xmp", "raw profile type "
_KINDS = {"icc": "ICC profile", "icm": "ICC profile", "exif": "EXIF", "app1": "EXIF", "xmp": "XMP", "iptc": "IPTC"}
_KINDS |= {"8bim": "Photoshop block", "app13": "Photoshop block"}
_RAW_PROFILE = re.compile(rb"[^\n]*\n(?:[^\n]*\n)?? *(\d{1,9}) *\r?\n(.*)", re.DOTALL)  # name, length, hex
_XMP_PREFIX, _PHOTOSHOP_PREFIX = b"http://ns.adobe.com/xap/1.0/\0", b"Photoshop 3.0\0"
_IPTC_RESOURCE = b"8BIM\4\4\0\0"
# What programs note of the file itself, or of its pixels' colour, size and orientation.
_STALE = re.compile(
    r"(date|png|jpeg|icc|heic|webp|oiio|thumb):.*|signature|gamma|colou?r ?profile"
    r"|((exif|tiff|xmp):)?(orientation|colou?r ?space|pixel[xy]dimension|(exif)?image(width|length|height))"
    r"|(exif|tiff|xmp):(alpha|bitspersample|compress.*|endian|(exif|gps)(offset|info)|gamma|interop.*|jpeg.*"
    r"|photometric.*|primarychrom.*|rows-per-strip|thumbnail.*|whitepoint|ycbcr.*)"
    r"|photoshop:(colormode|iccprofile)",
    re.IGNORECASE,
)
_KEYWORD = re.compile(r"[ -~\xa1-\xff]{1,79}")
_MOST_TEXTS = 1000
_HEX_LINE = 72


class Texts:
    """One that is damaged costs that one alone."""

    def __init__(self, found: list[Chunk]) -> None:
        self.blocks: dict[str, bytes] = {}  # by kind
        self.plain: dict[str, str] = {}
        self.icc_fault: str | None = None
        self.warnings: list[str] = []
        self._room = 3 * MOST_INFLATED  # for all of them together
        if len(found) > _MOST_TEXTS:
            self.warnings.append(f"its text chunks after the first {_MOST_TEXTS} are ignored")
        # XMP under its own keyword wins over a raw profile.
        for each in sorted(found[:_MOST_TEXTS], key=lambda each: _keyword(each) != _XMP_KEYWORD):
            keyword = _keyword(each)
            kind = "XMP" if keyword == _XMP_KEYWORD else _raw_kind(keyword)
            try:
                self._take(keyword, kind, self._content(each))
            except ValueError as error:
                if kind == "ICC profile":
                    self.icc_fault = str(error)
                else:
                    name = kind or (f"text '{keyword}'" if _KEYWORD.fullmatch(keyword) else "text")
                    self.warnings.append(f"its {name} ({each.name.decode()} chunk) is ignored: {error}")

    def _content(self, found: Chunk) -> bytes:
        keyword, separator, content = bytes(found.body).partition(b"\0")
        if not (found.is_sound and separator and _KEYWORD.fullmatch(keyword.decode("latin-1"))):
            raise ValueError("it is damaged")
        is_compressed = found.name == b"zTXt"
        if found.name == b"iTXt":
            is_compressed, content = any(content[:1]), content[2:].split(b"\0", 2)[-1]  # after language and translation
        elif is_compressed:
            content = content[1:]
        if not is_compressed:
            return content
        if (most := min(self._room, MOST_INFLATED)) < 1:
            raise ValueError("it is too large")
        self._room -= min(most, 1032 * len(content))  # the best that deflate can do; a failure has cost as much
        inflated = inflate(content, most)
        self._room += min(most, 1032 * len(content)) - len(inflated)
        return inflated

    def _take(self, keyword: str, kind: str | None, content: bytes) -> None:
        if kind:
            kind, block = (kind, content) if keyword == _XMP_KEYWORD else _unwrapped(kind, _from_hex(content))
            if block and self.blocks.setdefault(kind, block) != block:
                raise ValueError("the file has another")
        elif not _STALE.fullmatch(keyword):
            text = utf8_or_latin1(content).replace("\0", "")  # only iTXt should be UTF-8, but the others often are
            self.plain[keyword] = f"{self.plain[keyword]}\n{text}" if self.plain.get(keyword, text) != text else text


def _keyword(found: Chunk) -> str:
    return bytes(found.body[:80]).partition(b"\0")[0].decode("latin-1")


def _raw_kind(keyword: str) -> str | None:
    return _KINDS.get(keyword.lower().removeprefix(_RAW)) if keyword.lower().startswith(_RAW) else None


def _from_hex(content: bytes) -> bytes:
    if not (match := _RAW_PROFILE.fullmatch(content)):
        raise ValueError("it is damaged")
    digits = match[2].translate(None, b" \t\r\n\0")
    if len(digits) < 2 * int(match[1]):
        raise ValueError("it is cut short")
    try:
        return bytes.fromhex(digits[: 2 * int(match[1])].decode())
    except ValueError as error:
        raise ValueError("it is damaged") from error


def _unwrapped(kind: str, block: bytes) -> tuple[str, bytes]:
    """Raw profiles are often a JPEG's segments, prefix and all, and IPTC is often inside a Photoshop block."""
    if block.startswith(_XMP_PREFIX):
        return "XMP", block.removeprefix(_XMP_PREFIX)
    if kind not in ("IPTC", "Photoshop block"):
        return kind, block
    block = block.removeprefix(_PHOTOSHOP_PREFIX)
    size = int.from_bytes(block[8:12])
    if block.startswith(_IPTC_RESOURCE) and len(block) - 12 - size in (0, 1):
        return "IPTC", block[12 : 12 + size]
    return "Photoshop block" if block.startswith(b"8BIM") else kind, block


def text_chunks(metadata: Metadata) -> Iterator[bytes]:
    if metadata.xmp:
        yield chunk(b"iTXt", _XMP_KEYWORD.encode() + bytes(5) + metadata.xmp)
    if iptc := metadata.iptc:
        block = _IPTC_RESOURCE + struct.pack(">I", len(iptc)) + iptc + bytes(len(iptc) % 2)
        text = f"\niptc\n{len(block):8}\n" + block.hex("\n", -_HEX_LINE // 2) + "\n"
        yield chunk(b"zTXt", b"Raw profile type iptc\0\0" + zlib.compress(text.encode()))
    for keyword, text in metadata.text.items():
        start, text = keyword.encode("latin-1", "replace")[:79] + b"\0", text.replace("\0", "")
        if max(text, default="") <= "\xff":
            yield chunk(b"tEXt", start + text.encode("latin-1"))
        else:
            yield chunk(b"iTXt", start + bytes(4) + text.encode(errors="replace"))
