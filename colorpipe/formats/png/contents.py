"""Which of a file's chunks count. Ancillary ones that are damaged, out of place or repeated are left out, and named."""

from .chunks import COLOUR_CHUNKS, GREY, GREY_ALPHA, HEADER, PALETTE, SIGNATURE, TEXT_CHUNKS, Chunk, Header, chunks

_BITS = {0: (1, 2, 4, 8, 16), 2: (8, 16), 3: (1, 2, 4, 8), 4: (8, 16), 6: (8, 16)}  # by colour type
_BEFORE_PIXELS = {*COLOUR_CHUNKS, b"tRNS", b"pHYs", b"cLLI", b"mDCV", b"acTL"}
_READ = {*_BEFORE_PIXELS, b"CgBI", b"IHDR", b"PLTE", b"eXIf"}
_DRAFT_NAMES = {b"cLLi": b"cLLI", b"mDCv": b"mDCV", b"exIf": b"eXIf"}
# They describe the stored samples, the file itself or its other frames, so no output misses them.
_OF_THIS_FILE = {b"bKGD", b"hIST", b"sBIT", b"sPLT", b"tIME", b"fcTL", b"fdAT", b"iDOT", b"vpAg", b"caNv", b"orNT"}
_HOLDS = {b"tRNS": "transparency", b"eXIf": "EXIF and any orientation", b"pHYs": "resolution"}
_DAMAGED = "it is damaged"
_MOST_WARNINGS = 20


class Contents:
    """Raises ValueError if the header or the pixel data is missing or damaged."""

    def __init__(self, data: bytes) -> None:
        self.first: dict[bytes, bytes] = {}  # the body of each chunk that may come only once
        self.pixels: list[Chunk] = []
        self.texts: list[Chunk] = []  # damaged ones too
        self.lost_colour: dict[bytes, str] = {}  # with the reason
        self.unknown: dict[str, None] = {}
        self.warnings: list[str] = []
        self.still_is_frame = False  # of an animation
        self.may_lack_pixels = False  # there is damage among them, or right after them
        end, last = len(SIGNATURE), b""
        for found in chunks(data):
            end += len(found.whole)
            if found.is_sound:
                self._take(found, last)
            else:
                self._lose(found, is_last=end == len(data))
                self.may_lack_pixels |= bool(self.pixels)
            last = found.name
        if last != b"IEND":
            self._warn("it has no end marker (IEND), so it may be cut short; every pixel is there")
        elif end < len(data):
            self._warn(f"{len(data) - end:,} bytes after its end are ignored")
        self.header = self._read_header()
        if not self.pixels:
            raise ValueError("it has no pixel data" if last == b"IEND" else "the file is cut short")
        if b"PLTE" in self.first and self.header.kind in (GREY, GREY_ALPHA):
            self._warn("its PLTE chunk is ignored: a grey picture has no palette")

    def _warn(self, warning: str) -> None:
        if warning not in self.warnings and len(self.warnings) < _MOST_WARNINGS:
            self.warnings.append(warning)

    def _ignore(self, found: Chunk, reason: str) -> None:
        if found.name in COLOUR_CHUNKS and found.name not in self.first:
            self.lost_colour.setdefault(found.name, reason)
        else:
            holds = f", with its {_HOLDS[found.name]}," if found.name in _HOLDS.keys() - self.first.keys() else ""
            self._warn(f"{found.label}{holds} is ignored: {reason}")

    def _take(self, found: Chunk, last: bytes) -> None:
        name = _DRAFT_NAMES.get(found.name, found.name)
        if name == b"IDAT":
            if self.pixels and last != name:
                self._warn("other chunks lie among its pixel data")
            self.pixels.append(found)
        elif name in TEXT_CHUNKS:
            self.texts.append(found)
        elif name in self.first:
            if name.isupper() and found.body != self.first[name]:
                raise ValueError(f"it has two {name.decode()} chunks that differ")
            if name.isupper() or found.body != self.first[name]:  # libvips writes its eXIf twice
                self._warn(f"{found.label} is repeated; the first is used")
        elif name in _BEFORE_PIXELS and self.pixels:
            self._ignore(found, "it is out of place, after the pixels")
        elif name in COLOUR_CHUNKS and b"PLTE" in self.first:
            self._ignore(found, "it is out of place, after the palette")
        elif name in _READ:
            if (name == b"PLTE" and self.pixels) or (name == b"IHDR" and last not in (b"", b"CgBI")):
                self._warn(f"{found.label} is out of place")
            self.first[name] = bytes(found.body)
        elif name == b"fcTL":
            self.still_is_frame |= not self.pixels
        elif name[:1].isupper() and name != b"IEND":
            raise ValueError(f"{found.label} is not supported")
        elif name not in _OF_THIS_FILE and name != b"IEND" and len(self.unknown) < _MOST_WARNINGS:
            self.unknown[name.decode()] = None

    def _lose(self, found: Chunk, is_last: bool) -> None:
        is_cut = is_last and len(found.whole) < 12 + int.from_bytes(found.whole[:4])
        if found.name == b"IDAT" and is_cut:  # the compressed stream has a checksum of its own
            self.pixels.append(found)
        elif found.name in (b"IHDR", b"IDAT") or (found.name == b"PLTE" and self._read_header().kind == PALETTE):
            raise ValueError("the file is cut short" if is_cut else f"{found.label} is damaged (wrong checksum)")
        elif found.name in TEXT_CHUNKS:
            self.texts.append(found)
        elif len(found.whole) >= 8:
            self._ignore(found, _DAMAGED)

    def _read_header(self) -> Header:
        if len(body := self.first.get(b"IHDR", b"")) != HEADER.size:
            raise ValueError("its header is damaged")
        header = Header(*HEADER.unpack(body))
        if header.bits not in _BITS.get(header.kind, ()) or header.compression or header.filtering:
            raise ValueError("its header is damaged")
        if header.interlace > 1:
            raise ValueError("its header is damaged")
        return header
