"""Small AVIF and HEIC files around streams that ffmpeg codes without loss."""

import struct
import tempfile
from functools import cache
from pathlib import Path

import numpy as np
from support import judge

from colorpipe.formats.heif.container import Container, Item, Property
from colorpipe.formats.heif.packing import pack

# Y, Cb and Cr of five patches in 10 bits: black, a colour, 100%, the largest code, and a colour with red above 100%.
PATCHES = np.array([[64, 502, 940, 1019, 800], [512, 400, 512, 512, 480], [512, 600, 512, 512, 630]])
NAMES = {14: "bt2020-10", 16: "smpte2084", 18: "arib-std-b67"}


def nclx(primaries, transfer, matrix, is_full_range=False):
    return Property(b"colr", b"nclx" + struct.pack(">3HB", primaries, transfer, matrix, is_full_range << 7))


@cache
def _movie(kind, layout, transfer, options):
    planes = np.repeat(PATCHES, 16, axis=1)[:, None].repeat(64, axis=1) >> (0 if "10" in layout else 2)
    step = 2 if "420" in layout else 1
    planes = planes[:1] if "gray" in layout else [planes[0], *planes[1:, ::step, ::step]]
    coding = {
        "heic": ["libx265", "-x265-params", f"lossless=1:info=0:log-level=error:{options}"],
        "avif": ["libaom-av1", "-cpu-used", 8, "-aom-params", "lossless=1"],
    }[kind]
    tags = ["-color_primaries", "bt2020", "-color_trc", NAMES[transfer], "-colorspace", "bt2020nc", "-color_range", 1]
    with tempfile.TemporaryDirectory() as folder:
        raw, movie = Path(folder, "a.raw"), Path(folder, "a.mp4")
        raw.write_bytes(b"".join(plane.astype("<u2" if "10" in layout else "u1").tobytes() for plane in planes))
        judge("ffmpeg", "-f", "rawvideo", "-pix_fmt", layout, "-s", "80x64", "-i", raw, "-c:v", *coding, *tags, movie)
        return movie.read_bytes()


def coded(kind, *properties, layout="yuv444p10le", transfer=16, options=""):
    """An item whose stream says BT.2020 in narrow range."""
    movie = _movie(kind, layout, transfer, options)

    def body(name):
        start = movie.index(name)
        return movie[start + 4 : start - 4 + int.from_bytes(movie[start - 4 : start])]

    name, configuration = {"heic": (b"hvc1", b"hvcC"), "avif": (b"av01", b"av1C")}[kind]
    needed = [Property(configuration, body(configuration), True), Property(b"ispe", struct.pack(">3I", 0, 80, 64))]
    return Item(name, properties=[*needed, *properties], extents=[body(b"mdat")])


def describing(kind, data, content_type=b""):
    return Item(kind, content_type, references={b"cdsc": [1]}, extents=[data])


def heif(kind, *items):
    """The first item is the primary one, and is number 1."""
    brand = kind.encode()
    return b"".join(pack(brand + bytes(4) + b"mif1" + brand, Container(dict(enumerate(items, 1)), 1)))


def varied(kind):
    """Seeds for fuzzing."""
    size, turn = Property(b"ispe", struct.pack(">3I", 0, 160, 64)), Property(b"irot", b"\1", True)
    grid = Item(b"grid", b"", [size, turn], {b"dimg": [2, 3]}, [struct.pack(">4B2H", 0, 0, 0, 1, 160, 64)])
    crop = Property(b"clap", struct.pack(">8I", 40, 1, 32, 1, 0, 1, 0, 1), True)
    alpha = coded(kind, Property(b"auxC", bytes(4) + b"urn:mpeg:hevc:2015:auxid:1\0"), layout="gray10le")
    alpha.references = {b"auxl": [1]}
    exif = describing(b"Exif", bytes(4) + b"II*\0\x08\0\0\0\1\0\x0f\1\2\0\4\0\0\0Ink\0\0\0\0\0")
    return [
        heif(kind, coded(kind, crop, nclx(9, 18, 9), options="atc-sei=18:max-cll=640,100"), alpha, exif),
        heif(kind, grid, *[coded(kind, layout="yuv420p", transfer=18)] * 2),
        heif(kind, coded(kind, layout="gray10le"), describing(b"mime", b"<x/>", b"application/rdf+xml")),
    ]
