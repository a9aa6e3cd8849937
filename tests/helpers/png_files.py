"""PNG files built chunk by chunk, from the specification."""

import struct
import zlib

END = (b"IEND", b"")


def packed(name, body):
    return struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body))


def png_of(*parts):
    """Each part is a name and a body, or bytes to be put in as they are."""
    return b"\x89PNG\r\n\x1a\n" + b"".join(part if isinstance(part, bytes) else packed(*part) for part in parts)


def header(width=1, height=1, bits=8, kind=2, interlace=0):
    return b"IHDR", struct.pack(">IIBBBBB", width, height, bits, kind, 0, 0, interlace)


def rows(*lines):
    return b"IDAT", zlib.compress(b"".join(b"\0" + line for line in lines))


def text(keyword, content, name=b"tEXt", compressed=False):
    if name == b"iTXt":
        content = bytes([compressed, 0]) + b"en\0word\0" + (zlib.compress(content) if compressed else content)
    elif name == b"zTXt":
        content = b"\0" + zlib.compress(content)
    return name, keyword + b"\0" + content


def raw_profile(kind, block, *form):
    """As ImageMagick writes it."""
    digits = block.hex("\n", -36).encode()
    return text(b"Raw profile type " + kind, b"\n%s\n%8d\n%s\n" % (kind, len(block), digits), *form)
