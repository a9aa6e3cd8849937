"""Damage that leaves every pixel there gives the picture and a warning. Other damage is an error."""

import struct
import zlib

import pytest
from png_files import END, header, packed, png_of, rows, text
from support import read_pixels

from colorpipe.devices.named import DEVICES
from colorpipe.errors import FileError
from colorpipe.formats.picture import Alpha

HEAD, PIXELS = header(1, 2), rows(b"abc", b"def")
STREAM = PIXELS[1]
LINEAR, COMMENT = (b"gAMA", struct.pack(">I", 100_000)), text(b"Comment", b"a remark")
CLEAN = png_of(HEAD, PIXELS, END)


def changed(part, place):
    data = bytearray(packed(*part))
    data[place] ^= 0x81
    return bytes(data)


SLIGHT = {
    "no end": (CLEAN[:-12], "IEND"),
    "half an end": (CLEAN[:-6], "IEND"),
    "end without its checksum": (CLEAN[:-4], "IEND"),
    "cut in the last checksum": (CLEAN[:-14], "IEND"),
    "zeros for an end": (CLEAN[:-12] + bytes(40), "IEND"),
    "trailer": (CLEAN + b"more", "4 bytes after its end"),
    "cut in a last text": (png_of(HEAD, PIXELS, COMMENT)[:-7], "Comment"),
    "text's checksum": (png_of(HEAD, changed(COMMENT, -1), PIXELS, END), "Comment"),
    "text's length too great": (png_of(HEAD, changed(COMMENT, 1), PIXELS, END), "Comment"),
    "text's length too small": (png_of(HEAD, b"\0\0\0\x0a" + packed(*COMMENT)[4:], PIXELS, END), "Comment"),
    "text's name": (png_of(HEAD, PIXELS, changed(COMMENT, 4), END), "Comment"),
    "text's stream": (png_of(HEAD, (b"zTXt", b"Title\0\0junk"), PIXELS, END), "Title"),
    "stray bytes": (png_of(HEAD, b"\xff" * 9, PIXELS, END), "ignored"),
    "text before the header": (png_of(COMMENT, HEAD, PIXELS, END), "out of place"),
    "two headers": (png_of(HEAD, HEAD, PIXELS, END), "repeated"),
    "text among the pixels": (png_of(HEAD, (b"IDAT", STREAM[:5]), COMMENT, (b"IDAT", STREAM[5:]), END), "among"),
    "a row too many": (png_of(HEAD, rows(b"abc", b"def", b"ghi"), END), "surplus"),
    "bytes after the stream": (png_of(HEAD, (b"IDAT", STREAM + b"more"), END), "surplus"),
    "a chunk after the stream": (png_of(HEAD, PIXELS, PIXELS, END), "surplus"),
    "stream without its checksum": (png_of(HEAD, (b"IDAT", STREAM[:-4]), END), "lacks its checksum"),
    "short tRNS": (png_of(HEAD, (b"tRNS", b"\0a"), PIXELS, END), "tRNS"),
    "late tRNS": (png_of(HEAD, PIXELS, (b"tRNS", b"\0a\0b\0c"), END), "transparency"),
    "damaged palette that is only a suggestion": (png_of(HEAD, changed((b"PLTE", b"abc"), 8), PIXELS, END), "PLTE"),
}
GRAVE = {
    "cut": CLEAN[:-23],
    "a row short": png_of(HEAD, rows(b"abc"), END),
    "pixels' checksum": png_of(HEAD, changed(PIXELS, 12), END),
    "pixels' name": png_of(HEAD, changed(PIXELS, 5), END),
    "stream's checksum": png_of(HEAD, (b"IDAT", STREAM[:-4]), (b"IDAT", b"\1\2\3\4"), END),
    "header": png_of(changed(HEAD, 11), PIXELS, END),
    "headers that differ": png_of(HEAD, header(2, 1), PIXELS, END),
    "palette": png_of(header(kind=3), changed((b"PLTE", b"abc"), 8), rows(b"\0"), END),
    "unknown critical chunk": png_of(HEAD, (b"NEWS", b""), PIXELS, END),
    "Apple's, cut": png_of((b"CgBI", bytes(4)), HEAD, (b"IDAT", zlib.compress(b"\0abc\0def", 0, -15)[:-1]), END),
}


@pytest.mark.parametrize("name", SLIGHT)
def test_slight_damage(name):
    data, named = SLIGHT[name]
    pixels, picture = read_pixels(data)
    assert pixels.tobytes() == b"abcdef" and named in " ".join(picture.warnings)


@pytest.mark.parametrize("name", GRAVE)
def test_grave_damage(name):
    with pytest.raises(FileError):
        read_pixels(GRAVE[name])


def test_a_clean_file_has_no_warning():
    assert not read_pixels(png_of(HEAD, COMMENT, PIXELS, (b"IDAT", b""), COMMENT, END))[1].warnings


@pytest.mark.parametrize("place", [0, 3, 5, 9, -1])
def test_a_lost_colour_chunk_is_named_with_what_stands_in(place):
    picture = read_pixels(png_of(HEAD, changed((b"cICP", bytes([9, 16, 0, 0])), place), LINEAR, PIXELS, END))[1]
    assert picture.warnings == ["its cICP chunk is ignored: it is damaged; its gAMA is used instead"]
    assert not picture.tags.has_super_whites


def test_colour_chunks_out_of_place_or_repeated():
    picture = read_pixels(png_of(HEAD, PIXELS, LINEAR, END))[1]
    assert picture.tags.device is None and "gAMA chunk is ignored: it is out of place" in picture.warnings[0]
    picture = read_pixels(png_of(HEAD, LINEAR, (b"gAMA", struct.pack(">I", 45455)), PIXELS, END))[1]
    assert picture.tags.device == DEVICES["linear-srgb"] and "repeated" in picture.warnings[0]


def test_palettes_and_transparency_of_a_wrong_length():
    pixels, picture = read_pixels(png_of(header(kind=3), (b"PLTE", b"abcd"), (b"tRNS", b"xy"), rows(b"\0"), END))
    assert pixels.tobytes() == b"abcx" and len(picture.warnings) == 2
    picture = read_pixels(png_of(header(kind=4), (b"tRNS", b"\0a"), rows(b"ab"), END))[1]
    assert picture.alpha is Alpha.STRAIGHT and "tRNS" in picture.warnings[0]


def test_a_chunk_that_only_repeats_itself_needs_no_warning():
    assert not read_pixels(png_of(HEAD, LINEAR, LINEAR, PIXELS, END))[1].warnings
