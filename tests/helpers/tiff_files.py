"""TIFF files built tag by tag, from the specification."""

import io
import struct

import numpy as np
import tifffile
from PIL import Image

_FORMS = {1: "B", 2: "B", 3: "H", 4: "I", 5: "I", 7: "B", 10: "i", 11: "f", 12: "d"}


def tiff(pixels, photometric="rgb", **options):
    file = io.BytesIO()
    tifffile.imwrite(file, pixels, photometric=photometric, **options)
    return file.getvalue()


def retagged(data, **values):
    file = io.BytesIO(data)
    with tifffile.TiffFile(file) as opened:
        for name, value in values.items():
            opened.pages[0].tags[name].overwrite(value)
    return file.getvalue()


def with_entry_changed(data, tag, start, replacement):
    """An entry is the tag's number, type, count and value or offset: 2, 2, 4 and 4 bytes."""
    start += tifffile.TiffFile(io.BytesIO(data)).pages[0].tags[tag].offset
    return data[:start] + replacement + data[start + len(replacement) :]


def without(data, *tags):
    for tag in tags:
        data = with_entry_changed(data, tag, 0, b"\xfd\xfd")
    return data


def tiff_of(body, tags, order="<"):
    """`body` lies at offset 8. A tag is a number, a list of them, or its type and its values or bytes."""
    body += bytes(len(body) % 2)
    listing, values = struct.pack(order + "H", len(tags)), b""
    for tag, value in sorted(tags.items()):
        kind, items = value if isinstance(value, tuple) else (4, np.ravel(value).tolist())
        data = items if isinstance(items, bytes) else struct.pack(order + _FORMS[kind] * len(items), *items)
        count = len(data) // struct.calcsize(_FORMS[kind] * (2 if kind in (5, 10) else 1))
        field = data if len(data) <= 4 else struct.pack(order + "I", 14 + len(body) + 12 * len(tags) + len(values))
        listing += struct.pack(order + "HHI4s", tag, kind, count, field)
        values += b"" if len(data) <= 4 else data + bytes(len(data) % 2)
    start = (b"II*\0" if order == "<" else b"MM\0*") + struct.pack(order + "I", 8 + len(body))
    return start + body + listing + bytes(4) + values


def one_strip(body, width, height, samples, bits, photometric, more=None, order="<"):
    tags = {256: width, 257: height, 258: (3, [bits] * samples), 262: photometric, 273: 8, 277: samples, 279: len(body)}
    return tiff_of(body, tags | (more or {}), order)


def rationals(*values):
    return 5, [part for value in values for part in (round(value * 10_000), 10_000)]


def resource(number, body):
    """One of Photoshop's image resources."""
    return b"8BIM" + struct.pack(">HHI", number, 0, len(body)) + body + bytes(len(body) % 2)


def old_jpeg_forms(pixels, subsampling=2):
    """A JPEG stream with a restart after each row of blocks, and each form of old-style JPEG that holds it."""
    file, height, width = io.BytesIO(), *pixels.shape[:2]
    samples, unit = (3, 16 if subsampling == 2 else 8) if pixels.ndim == 3 else (1, 8)
    Image.fromarray(pixels).save(file, "JPEG", quality=95, subsampling=subsampling, restart_marker_rows=1)
    jpeg = file.getvalue()
    scan = jpeg.index(b"\xff\xda")
    coded = scan + 2 + jpeg[scan + 3]
    restarts = [place + 2 for place in range(coded, len(jpeg)) if jpeg[place] == 255 and 208 <= jpeg[place + 1] < 216]
    starts = np.array([coded, *restarts][:: 16 // unit])
    base = {256: width, 257: height, 258: (3, [8] * samples), 259: 6, 262: 6 if samples == 3 else 1, 277: samples}
    strips = {273: starts + 8, 278: 16, 279: np.diff([*starts, len(jpeg)]) - 2}
    whole = {273: coded + 8, 279: len(jpeg) - coded}

    def tables(start):
        return [place + 8 + 5 for place in range(scan) if jpeg.startswith(start, place)]

    quantisation, huffman = tables(b"\xff\xdb\0\x43"), tables(b"\xff\xc4\0")
    by_tags = {512: 1, 515: -(-width // (8 if samples == 1 or not subsampling else 16))}
    for tag, places in ((519, quantisation), (520, huffman[::2]), (521, huffman[1::2])):
        by_tags[tag] = [*places, places[-1]][:samples]
    if samples == 3:
        base[530] = (3, [[1, 1], [2, 1], [2, 2]][subsampling])
    forms = {
        "stream alone": {513: 8, 514: len(jpeg)},
        "stream without a length": {513: 8},
        "strip inside the stream": {513: 8, 514: len(jpeg)} | whole,
        "strips inside the stream": {513: 8, 514: len(jpeg)} | strips,
        "stream in the strip": {273: 8, 279: len(jpeg)},
        "header and strip": {513: 8, 514: coded} | whole,
        "header and strips": {513: 8, 514: coded} | strips,
        "header without a length": {513: 8} | strips,
        "scan header in the strip": {513: 8, 514: scan, 273: scan + 8, 279: len(jpeg) - scan},
        "tables and strip": by_tags | whole,
        "tables and strips": by_tags | strips,
    }
    return jpeg, {name: tiff_of(jpeg, base | tags) for name, tags in forms.items()}
