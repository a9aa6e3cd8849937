"""Photoshop's image resources, and the IPTC in them."""

import struct

from jpeg_parts import data_set, path, resource

from colorpipe.formats.metadata.iptc import corrected_iptc
from colorpipe.formats.metadata.photoshop import corrected_resources, iptc_in


def seeds():
    return [
        resource(2000, path((0, 1), (0.5, 0.5)) + struct.pack(">H24x", 7), b"Cut") + resource(2999, b"\3Cut"),
        resource(1032, bytes(21)) + resource(1064, struct.pack(">Id", 2, 1.5)),
        resource(1028, data_set(80, b"Ada") + b"\x1c\2\x78\x80\2\0\1A"),
    ]


def read(data):
    corrected_iptc(iptc_in(data) or b"", len)
    for orientation in (1, 7):
        corrected_resources(data, (8, 4), orientation, len)
