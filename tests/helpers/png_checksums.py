"""Imports nothing of colorpipe, which the fuzzer must be the first to import."""

import zlib


def with_right_checksums(data):
    """So that a mutation reaches the parser behind the checksum."""
    data, start = bytearray(data), 8
    while (end := start + 8 + int.from_bytes(data[start : start + 4])) + 4 <= len(data):
        data[end : end + 4] = zlib.crc32(data[start + 4 : end]).to_bytes(4)
        start = end + 4
    return bytes(data)
