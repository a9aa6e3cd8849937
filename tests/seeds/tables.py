"""Tables of colours: CSV, CGATS and QTX, as `color` and `profile fit` read them."""

import contextlib
import io
import itertools
import logging
import sys
from pathlib import Path
from unittest import mock

from colorpipe import ColorpipeError, load_profile
from colorpipe.devices.coated import CoatedPress
from colorpipe.fitting import read_patches
from colorpipe.profile.record import with_encoding
from colorpipe.swatches import COLUMN_KINDS
from colorpipe.swatches.tabled import table_colours
from colorpipe.tables import read_table

SOURCES = {3: load_profile("srgb"), 1: load_profile("srgb", {"device": "gray"})}
SOURCES[4] = with_encoding(load_profile("print"), CoatedPress())
CUBE = [(*rgb, *(0.3 * code + 1 for code in rgb)) for rgb in itertools.product((0, 128, 255), repeat=3)]
TEXTS = [
    "name,C %,M %,Y %,K %,hex\nRed,0,100%,100,0,#c8102e\nTotal,0,1,1,0,#000\n",
    "sep=;\nIlluminant: D65/10°\nName;L*(D65);a*(D65);b*(D65);L*(A);a*(A);b*(A)\n;-;-;-;-;-;-\nx;40,5;1;2;3;4;5\n",
    'Illuminant,Observer,L,a,b,L,c,h,X,Y,Z,sRGB R,sRGB G,sRGB B\n"F2",2,50,3,4,50,5,53,.18,.18,1e-1,1,2,3\n',
    "x\ty\tLv\tGrey (0-255)\n\t\t[cd/m²]\t8-bit\n0.3\t0.3\t80\t7\n",
    "#ff8000 orange\n#08f blue\n",
    "R,G,B,X,Y,Z\n" + "".join(",".join(f"{value:g}" for value in row) + "\n" for row in CUBE),
    'CGATS.17\nWEIGHTING_FUNCTION "ILLUMINANT, D50"\nBEGIN_DATA_FORMAT\nSAMPLE_NAME RGB_R RGB_G RGB_B XYY_X XYY_Y\n'
    "XYY_CAPY\nEND_DATA_FORMAT\nNUMBER_OF_SETS 1\nBEGIN_DATA\ndark skin\t255\t0\t0\t.6\t.3\t21\nEND_DATA\n",
    "[STANDARD_DATA 0]\nSTD_NAME=a,\nSTD_REFLPOINTS=3,\nSTD_REFLINTERVAL=100,\nSTD_REFLLOW=400,\nSTD_R=1,2,\n3,\n",
]


def seeds():
    return [*(text.encode() for text in TEXTS), TEXTS[0].encode("utf-16")]


def _given(data):
    return mock.patch.object(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))


def read(data):
    with mock.patch.object(logging.getLogger("colorpipe"), "disabled", True):
        with _given(data):
            table = read_table(Path("-"))
        for kind in COLUMN_KINDS:
            with contextlib.suppress(ColorpipeError):
                table_colours(table, SOURCES[4 if kind == "cmyk" else 1 if kind == "gray" else 3], kind, None)
        with _given(data):
            read_patches(Path("-"))
