"""BMP, TGA and Sun raster files, built from their specifications."""

import struct

import numpy as np


def bmp(
    words, masks=(0xFF0000, 0xFF00, 0xFF, 0), *, compression=3, space=b"", endpoints=(0,) * 9, gamma=0, profile=b""
):
    """With the longest header, and rows from the top down."""
    rows = b"".join(row.tobytes() + bytes(-row.nbytes % 4) for row in words)
    header = struct.pack("<IiiHHI20x4I", 124, words.shape[1], -len(words), 1, 8 * words.itemsize, compression, *masks)
    fixed = [round(value * 2**30) for value in endpoints] + [round(gamma * 65536)] * 3
    header += struct.pack("<4s12I4xII4x", space[::-1], *fixed, 124 + len(rows), len(profile))
    return struct.pack("<2s8xI", b"BM", 138) + header + rows + profile


def tga(pixels, alpha_bits=8, *, alpha_type=None, gamma=(0, 0), author=b""):
    """`pixels` are as stored. With an alpha type it has an extension area."""
    height, width = pixels.shape[:2]
    data = struct.pack("<2xB9xHHBB", 2, width, height, 8 * pixels[0, 0].nbytes, 32 | alpha_bits) + pixels.tobytes()
    if alpha_type is None:
        return data
    area = struct.pack("<H41s435xHH12xB", 495, author, *gamma, alpha_type)
    return data + area + struct.pack("<I4x", len(data)) + b"TRUEVISION-XFILE.\0"


def sun(pixels, kind=1):
    height, width, samples = np.shape(pixels)
    return struct.pack(">8I", 0x59A66A95, width, height, 8 * samples, pixels.size, kind, 0, 0) + pixels.tobytes()
