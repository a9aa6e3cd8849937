"""Fuzz every reader with atheris (pip install atheris): python tests/fuzz.py -max_total_time=300

Any error but FileError, any crash, and any input that takes ten seconds is a fault.
"""

import sys
import tempfile
from pathlib import Path

import atheris
from helpers.png_checksums import with_right_checksums

with atheris.instrument_imports(include=["colorpipe"]):
    import colorpipe
    from colorpipe.devices.icc.read import is_icc, read_icc
    from colorpipe.devices.icc.write import icc_of
    from colorpipe.devices.named import DEVICES
    from colorpipe.formats import open_picture
    from colorpipe.formats.picture import Request
    from colorpipe.formats.registry import FORMATS
    from colorpipe.output.metadata import output_metadata
    from colorpipe.source.choice import SourceChoice
    from colorpipe.source.resolve import resolve_source

    for entry in FORMATS:
        __import__(entry.reader)

SRGB = colorpipe.load_profile("srgb")


def read(data):
    try:
        if is_icc(data):
            read_icc(data)
    except ValueError:
        return
    try:
        data = with_right_checksums(data) if data.startswith(b"\x89PNG") else data
        with open_picture(data, Request(max_pixels=100_000)) as picture:
            picture = resolve_source(picture, SourceChoice(), "input", hdr=True).picture
            output_metadata(picture, SRGB, 80, FORMATS[0], strip=False, warn=len)
            for _ in picture.bands():
                pass
    except colorpipe.FileError:
        pass


def make_corpus(folder):
    from PIL import Image

    exif = Image.Exif()
    exif[274], exif[315] = 6, "Studio"
    Image.radial_gradient("L").resize((9, 8)).convert("RGBA").save(folder / "seed.png", exif=exif, dpi=(72, 72))
    for extension in ("tif", "png", "jpg", "webp", "exr", "avif", "jxl"):
        for profile in ("cinema",) if extension == "webp" else ("cinema", "hdr-pq"):
            colorpipe.render_file(folder / "seed.png", folder / f"{profile}.{extension}", profile)
    for name in ("adobe-rgb", "rec2100-pq", "gray"):
        (folder / f"{name}.icc").write_bytes(icc_of(DEVICES[name]))
    (folder / "seed.hdr").write_bytes(b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 2\n" + bytes(range(120, 136)))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as corpus:
        make_corpus(Path(corpus))
        atheris.Setup([*sys.argv, "-timeout=10", "-max_len=12000", corpus], read)
        atheris.Fuzz()
