"""The formats that have no folder of their own."""

from ..format import Format

_EXTENSIONS = ("bmp", "gif", "pbm", "pgm", "ppm", "pnm", "pam", "pfm", "phm", "qoi", "ico", "pcx", "sgi", "ras", "tga")
OTHER = Format("other", None, _EXTENSIONS, f"{__name__}.read")
