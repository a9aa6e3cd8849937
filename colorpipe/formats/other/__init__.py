"""The formats that have no folder of their own."""

from ..format import Format

_EXTENSIONS = (
    *("bmp", "gif", "pbm", "pgm", "ppm", "pnm", "pfm", "jp2", "j2k", "jpf", "jpx"),
    *("psd", "qoi", "ico", "pcx", "sgi", "ras", "tga"),
)
OTHER = Format("other", None, _EXTENSIONS, f"{__name__}.read")
