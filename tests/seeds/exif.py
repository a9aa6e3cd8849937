"""EXIF blocks."""

from jpeg_parts import exif

from colorpipe.formats.metadata.exif import attach_exif, corrected_exif, exif_within, merge_exif, resolution_of
from colorpipe.formats.metadata.ifd import pack_block
from colorpipe.formats.picture import Picture


def seeds():
    inner = {37396: (1, 2, 3, 4), 37500: b"a maker note", 37510: b"UNICODE\0\0A", 40965: {1: "R03"}}
    inner |= dict.fromkeys((34856, 41730, 41995, 42082), b"\0\1\0\1" + bytes(10))
    return [exif({271: "Maker", 274: 6, 282: 72.0, 34665: inner, 34853: {1: "N"}}, order) for order in "<>"]


def read(data):
    picture = Picture("test", 8, 8, 3, "8", list)
    if root := attach_exif(picture, data):
        resolution_of(root)
        exif_within(corrected_exif(picture.metadata.exif, width=8, height=8, is_srgb=True), 200, len)
        merge_exif(picture, data[::-1])
        for order in "<>":
            pack_block(root, order)
