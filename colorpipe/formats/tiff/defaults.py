"""Required tags that a page lacks, where the rest of it leaves no doubt of their values."""

import io
from collections.abc import Callable
from typing import BinaryIO

from tifffile import COMPRESSION, PHOTOMETRIC, TIFF, TiffFile, TiffPage

from ..metadata.ifd import ASCII, ICC_PROFILE, LONG, Directory, Entry, numbers
from .directories import PageTags, tag_name

_BITS, _PHOTOMETRIC, _OFFSETS, _SAMPLES, _ROWS, _BYTE_COUNTS, _COLOR_MAP = 258, 262, 273, 277, 278, 279, 320
_PLANAR, _PREDICTOR, _WEIGHTS, _SUBSAMPLING, _BLACK_AND_WHITE = 284, 317, 529, 530, 532
# Were one of these lost, its default would give other pixels.
_IRREPLACEABLE = {TIFF.TAGS[name] for name in ("ImageWidth", "ImageLength", "Compression", "FillOrder", "SampleFormat")}
_IRREPLACEABLE |= {_OFFSETS, _PREDICTOR, *(TIFF.TAGS[name] for name in ("TileWidth", "TileLength", "TileOffsets"))}
_IRREPLACEABLE |= {TIFF.TAGS["JPEGTables"]}
_COUNTS = {_BYTE_COUNTS, TIFF.TAGS["TileByteCounts"]}
# All that tifffile needs to decode a strip or tile.
_LAYOUT_TAGS = {*_IRREPLACEABLE, *_COUNTS, _BITS, _PHOTOMETRIC, _SAMPLES, _ROWS, _PLANAR, _SUBSAMPLING}
_LAYOUT_TAGS |= {TIFF.TAGS[name] for name in ("T4Options", "T6Options", "ExtraSamples", "ImageDepth", "TileDepth")}
_BYTE_STREAMS = (COMPRESSION.NONE, COMPRESSION.LZW, COMPRESSION.ADOBE_DEFLATE, COMPRESSION.PACKBITS)
_MOST_PROBED = 1 << 26
_THREE_COLOURS = (PHOTOMETRIC.RGB, PHOTOMETRIC.YCBCR)


def completed(file: BinaryIO, page: TiffPage, tags: PageTags, warn: Callable[[str], None]) -> TiffPage:
    """The page itself, or one with its missing tags, which serves only to describe and decode its pixels."""
    usable = {tag.code for tag in page.tags if tag.count and tag.dtype != ASCII}
    damaged = (tags.listed & _LAYOUT_TAGS) - usable
    if fatal := damaged & (_IRREPLACEABLE | ({_PLANAR} if page.samplesperpixel > 1 else set())):
        raise ValueError(f"its {tag_name(min(fatal))} is damaged or cut off")
    supplied = _obvious_values(file, page, tags)
    for tag in sorted(damaged - supplied.keys() - _COUNTS):
        warn(f"its {tag_name(tag)} is ignored: it is damaged")
    if not supplied:
        return page
    for tag, value in supplied.items():
        warn(f"its {tag_name(tag)} is missing or unusable; {getattr(value, 'name', value)} is assumed")
    stated = PageTags(file, page, _LAYOUT_TAGS)
    directory: Directory = stated.values | {tag: Entry.of(LONG, [value]) for tag, value in supplied.items()}
    start = len(stated.layout.header(0))
    return TiffFile(io.BytesIO(stated.layout.header(start) + stated.layout.pack(directory, start))).pages.first


def _obvious_values(file: BinaryIO, page: TiffPage, tags: PageTags) -> dict[int, int]:
    supplied: dict[int, int] = {}
    samples, extras = page.samplesperpixel, len(page.extrasamples)
    if _SAMPLES not in page.tags:
        samples = page.tags[_BITS].count if _BITS in page.tags else 1
        if samples == 1 and page.photometric in _THREE_COLOURS:
            samples = 3 + extras
        if samples != 1 or page.samplesperpixel != 1:
            supplied[_SAMPLES] = samples
    if not isinstance(page.tags.valueof(_PHOTOMETRIC), int) and (page.bitspersample != 1 or samples > 1):
        supplied[_PHOTOMETRIC] = _photometric(page, samples - extras, tags)
    offsets, counts = (page.tags.valueof(tag, ()) for tag in (_OFFSETS, _BYTE_COUNTS))
    if _BITS not in page.tags and page.compression != COMPRESSION.OJPEG and (bits := _bits(file, page, samples, tags)):
        supplied[_BITS] = bits
    # libtiff knows no predictor without compression, and programs leave the tag behind when they decompress.
    predictor = page.tags.valueof(_PREDICTOR, 1)
    if predictor == 0 or (predictor != 1 and page.compression == COMPRESSION.NONE):
        supplied[_PREDICTOR] = 1
    if page.planarconfig not in (1, 2) and samples > 1:
        supplied[_PLANAR] = 1
    strips = len(offsets) // (samples if page.planarconfig == 2 and samples else 1)
    if strips and not page.is_tiled and not page.tags.valueof(_ROWS) and (strips > 1 or _ROWS in page.tags):
        # Of the numbers that give so many strips this is the least. Were it wrong, the last strip would fall short.
        supplied[_ROWS] = -(-page.imagelength // strips)
        if page.compression == COMPRESSION.NONE and len(counts) == len(offsets) and (total := sum(counts[:strips])):
            supplied[_ROWS] = max(supplied[_ROWS], page.imagelength * counts[0] // total)
    return supplied


def _bits(file: BinaryIO, page: TiffPage, samples: int, tags: PageTags) -> int | None:
    """From the palette, or from the size of the first strip. None for TIFF's own default, which is one bit."""
    if entries := len(numbers(tags.values, _COLOR_MAP)) // 3:
        return entries.bit_length() - 1
    if page.compression == COMPRESSION.JPEG:
        return 8
    counts = page.tags.valueof(_BYTE_COUNTS)
    count = page.imagewidth * page.rowsperstrip * (samples if page.planarconfig == 1 else 1)
    if page.compression in _BYTE_STREAMS and counts and page.imagewidth > 1 and 0 < count < _MOST_PROBED:
        size = counts[0]
        if page.compression != COMPRESSION.NONE:
            file.seek(page.dataoffsets[0])
            size = len(TIFF.DECOMPRESSORS[page.compression](file.read(min(size, 4 * count + 64)), out=8 * count))
        if size in (count, 2 * count):
            return 8 * size // count
    if samples > 1:
        raise ValueError(f"its {tag_name(_BITS)} is missing")
    return None


def _photometric(page: TiffPage, colours: int, tags: PageTags) -> PHOTOMETRIC:
    space = tags.data(ICC_PROFILE)[16:20]
    if colours in (1, 2):
        return PHOTOMETRIC.PALETTE if numbers(tags.values, _COLOR_MAP) else PHOTOMETRIC.MINISBLACK
    if colours == 3 and space != b"Lab ":
        is_ycbcr = page.compression == COMPRESSION.OJPEG or _SUBSAMPLING in page.tags or _WEIGHTS in page.tags
        is_ycbcr |= page.compression == COMPRESSION.JPEG and _BLACK_AND_WHITE in page.tags
        return PHOTOMETRIC.YCBCR if is_ycbcr else PHOTOMETRIC.RGB
    if colours == 4 and space in (b"RGB ", b"CMYK"):
        return PHOTOMETRIC.RGB if space == b"RGB " else PHOTOMETRIC.SEPARATED
    raise ValueError("it does not say what its samples mean (no PhotometricInterpretation tag)")
