"""The commands from which a JPEG XL file's profile is predicted."""

import contextlib
from pathlib import Path

from colorpipe.formats.jxl.container import read_container
from colorpipe.formats.jxl.header import read_header
from colorpipe.formats.jxl.icc import unpack_profile


def seeds():
    release = Path(__file__).parents[1] / "promises/releases/5e2020a"
    files = [(release / name).read_bytes() for name in ("prophoto.jxl", "icc.jxl")]
    return [read_header(read_container(file).codestream).packed_profile for file in files]


def read(data):
    with contextlib.suppress(ValueError):
        unpack_profile(data)
