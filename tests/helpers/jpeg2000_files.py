"""JPEG 2000 files, with boxes built from ITU-T T.800."""

import struct

import imagecodecs

from colorpipe.formats.boxes import box


def codestream(pixels, bits=None, **options):
    options = {"reversible": True, "mct": False, "planar": False} | options
    return bytes(imagecodecs.jpeg2k_encode(pixels, codecformat="j2k", bitspersample=bits, **options))


def colr(space, parameters=b"", precedence=0):
    """An enumerated space, or the bytes of a profile."""
    if isinstance(space, bytes):
        return box(b"colr", bytes([2, precedence, 0]), space)
    return box(b"colr", bytes([1, precedence, 0]), space.to_bytes(4), parameters)


def cdef(*channels):
    """The type and association of each channel."""
    return box(b"cdef", len(channels).to_bytes(2), *(struct.pack(">3H", n, *each) for n, each in enumerate(channels)))


def palette(entries):
    count, columns = entries.shape
    mapping = (struct.pack(">HBB", 0, 1, column) for column in range(columns))
    return box(b"pclr", struct.pack(">HB", count, columns), b"\7" * columns, entries.tobytes()) + box(b"cmap", *mapping)


def jp2(coded, *header, after=b""):
    (width, height), count = struct.unpack_from(">II", coded, 8), coded[41]
    size = box(b"ihdr", struct.pack(">IIHBB2x", height, width, count, coded[42], 7))
    start = box(b"jP  ", b"\r\n\x87\n") + box(b"ftyp", b"jp2 \0\0\0\0jp2 ")
    return start + box(b"jp2h", size, *header) + box(b"jp2c", coded) + after
