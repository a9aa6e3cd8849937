"""Photoshop documents, built from Adobe's specification."""

import struct
import zlib

import imagecodecs
import numpy as np

BITMAP, GREY, INDEXED, RGB, CMYK, MULTICHANNEL, DUOTONE, LAB = 0, 1, 2, 3, 4, 7, 8, 9


def resource(number, body, name=b""):
    label = bytes([len(name)]) + name
    head = b"8BIM" + number.to_bytes(2) + label + bytes(len(label) % 2)
    return head + len(body).to_bytes(4) + body + bytes(len(body) % 2)


def _predicted(row):
    if row.dtype.kind == "f":
        row = row.view("u1").reshape(-1, 4).T.ravel()
    return np.diff(row, prepend=row.dtype.type(0)).astype(row.dtype).tobytes()


def _merged(pixels, compression, word):
    rows = np.moveaxis(pixels, 2, 0).reshape(-1, pixels.shape[1])
    rows = np.packbits(rows, axis=1) if pixels.dtype == bool else rows.astype(rows.dtype.newbyteorder(">"), order="C")
    if compression == 1:
        runs = [imagecodecs.packbits_encode(row.tobytes()) for row in rows]
        return b"".join(len(run).to_bytes(word // 2) for run in runs) + b"".join(runs)
    data = b"".join(map(_predicted, rows)) if compression == 3 else rows.tobytes()
    return zlib.compress(data) if compression else data


def _layers(count, bits, word):
    """Layers with no pixels. Deep documents have theirs in a tagged block, after any others."""
    record = bytes(18) + b"8BIMnorm\xff\0\0\0" + (12).to_bytes(4) + bytes(12)
    listing = struct.pack(">h", count) + record * abs(count)
    listing = len(listing).to_bytes(word) + listing
    if bits <= 8:
        return listing + bytes(4)
    return bytes(word + 4) + b"8BIMPatt\0\0\0\1x\0\0\0" + b"8BIMLr%d" % bits + listing


def psd(pixels, mode=RGB, *, compression=1, large=False, layers=0, resources=b"", palette=b""):
    """`pixels` are as stored; a negative number of layers says that the first extra channel is transparency."""
    height, width, channels = pixels.shape
    bits, word = 1 if pixels.dtype == bool else 8 * pixels.itemsize, 8 if large else 4
    section = _layers(layers, bits, word) if layers else b""
    return b"".join(
        [
            struct.pack(">4sH6xHIIHH", b"8BPS", 1 + large, channels, height, width, bits, mode),
            *(len(part).to_bytes(4) + part for part in (palette, resources)),
            len(section).to_bytes(word) + section,
            compression.to_bytes(2) + _merged(pixels, compression, word),
        ]
    )
