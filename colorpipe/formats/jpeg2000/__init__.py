"""JPEG 2000: JP2, JPX and JPH files, and bare codestreams."""

from ..format import Format

_EXTENSIONS = ("jp2", "jpf", "jpx", "jph", "j2k", "j2c", "jpc", "jhc")
JPEG_2000 = Format("JPEG 2000", rb"\0\0\0\x0cjP  \r\n\x87\n|\xff\x4f\xff\x51", _EXTENSIONS, f"{__name__}.read")
