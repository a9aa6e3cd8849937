"""Small files with gain maps, built from ISO 21496-1, ISO/IEC 23008-12 and Apple's description."""

import struct
from dataclasses import replace

import imagecodecs
import numpy as np
from heif_files import coded, nclx
from jpeg_parts import exif, packet

from colorpipe.formats.heif.container import Container, Item, Property, parse
from colorpipe.formats.heif.packing import pack

APPLE_KIND = "urn:com:apple:photo:2020:aux:hdrgainmap"
APPLE_XMP = 'xmlns:HDRGainMap="http://ns.apple.com/HDRGainMap/1.0/" HDRGainMap:HDRGainMapVersion="65536"'
TWO_STOPS = [(0, 2, 1, 0, 0)]  # for each channel: least, most, gamma, the base's offset, the alternate's


def iso(headrooms=(0, 2), channels=TWO_STOPS, *, base_colours=True, versions=(0, 0), denominator=1000):
    values = [*headrooms, *np.ravel(channels)]
    fractions = b"".join(struct.pack(">2I", round(value * denominator) % 2**32, denominator) for value in values)
    return struct.pack(">HHB", *versions, 0x80 * (len(channels) == 3) | 0x40 * base_colours) + fractions


def av1(pixels, *properties, bits=8, cicp=(1, 13)):
    """An item that holds these samples without loss."""
    matrix = 0 if pixels.ndim == 3 else 6
    layout = "yuv444" if pixels.ndim == 3 else "yuv400"
    data = imagecodecs.avif_encode(pixels, 100, speed=10, bitspersample=bits, pixelformat=layout, matrix=matrix)
    item = parse(bytes(data)).items[1]
    kept = [one for one in item.properties if one.name != b"colr"]
    return replace(item, properties=[*kept, nclx(*cicp, matrix, True), *properties])


def _file(kind, items, primary=1, brands=b"tmap"):
    file_type = kind.encode() + bytes(4) + b"mif1" + kind.encode() + brands
    return b"".join(pack(file_type, Container(dict(enumerate(items, 1)), primary)))


def tone_map(base, metadata, *properties, version=0):
    size = Property(b"ispe", base.find(b"ispe"))
    return Item(b"tmap", b"", [size, *properties], {b"dimg": [1, 2]}, [bytes([version]) + metadata])


def iso_file(base, gains, derived=None, *more, kind="avif", **keywords):
    """The base is item 1, the map 2 and the tmap 3."""
    return _file(kind, [base, gains, derived or tone_map(base, iso()), *more], **keywords)


def apple_exif(notes):
    rows = b"".join(struct.pack(">HHII", tag, 10, 1, 20 + 12 * len(notes) + 8 * at) for at, tag in enumerate(notes))
    values = b"".join(struct.pack(">2i", round(value * 10000), 10000) for value in notes.values())
    return exif(
        {271: "Apple", 34665: {37500: b"Apple iOS\0\0\1MM" + len(notes).to_bytes(2) + rows + bytes(4) + values}}
    )


def apple_file(base, gains, notes, stated="", *more, kind="avif"):
    kind_box = Property(b"auxC", bytes(4) + APPLE_KIND.encode() + b"\0")
    gains = replace(gains, properties=[*gains.properties, kind_box], references={**gains.references, b"auxl": [1]})
    described = [
        Item(b"Exif", references={b"cdsc": [1]}, extents=[bytes(4) + apple_exif(notes)]),
        Item(b"mime", b"application/rdf+xml", references={b"cdsc": [2]}, extents=[packet(f"{APPLE_XMP} {stated}")]),
    ]
    return _file(kind, [base, gains, *described, *more])


def gain_map_seeds(kind):
    base, gains = coded(kind, nclx(1, 13, 9), Property(b"irot", b"\1", True)), coded(kind, layout="gray10le")
    derived = tone_map(base, iso((2, 0), TWO_STOPS * 3, base_colours=False), nclx(12, 13, 6))
    return [
        iso_file(base, gains, kind=kind),
        iso_file(coded(kind), gains, derived, kind=kind, primary=3),
        apple_file(base, gains, {33: 1.2, 48: 0.5}, kind=kind),
    ]
