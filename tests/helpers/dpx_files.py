"""DPX files, built from SMPTE ST 268."""

import struct

import numpy as np


def _line(samples, bits, packing, order):
    samples = samples.tolist()
    if bits in (10, 12) and not packing:
        run = sum(sample << bits * place for place, sample in enumerate(samples))
        data = run.to_bytes(-(-len(samples) * bits // 32) * 4, "little")
        return np.frombuffer(data, "<u4").astype(order + "u4").tobytes()
    if bits == 10:
        threes = np.reshape(samples + [0] * (-len(samples) % 3), (-1, 3))
        return (threes @ [1 << 20, 1 << 10, 1] << 2 * (packing == 1)).astype(order + "u4").tobytes()
    words = np.array(samples, order + {8: "u1", 32: "f4"}.get(bits, "u2"))
    data = (words << 4 if (bits, packing) == (12, 1) else words).astype(words.dtype).tobytes()
    return data + bytes(-len(data) % 4)


def dpx(codes, bits=10, *, order=">", descriptor=50, packing=1, fields=(0, 0), levels=(0, 0), orientation=0):
    """`fields` are the transfer and the colorimetry, and `levels` the reference codes."""
    head = bytearray(2048)
    struct.pack_into(order + "II4s", head, 0, 0x53445058, len(head), b"V2.0")
    struct.pack_into(order + "HHII4xI4xI4x", head, 768, orientation, 1, codes.shape[1], codes.shape[0], *levels)
    struct.pack_into(order + "4B2HI", head, 800, descriptor, *fields, bits, packing, 0, len(head))
    return bytes(head) + b"".join(_line(row.ravel(), bits, packing, order) for row in codes)
