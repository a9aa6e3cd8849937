"""JPEG XR, once called HD Photo: what Windows saves HDR screenshots as."""

from ..format import Format

JPEG_XR = Format("JPEG XR", rb"II\xbc[\0\1]", ("jxr", "wdp", "hdp"), f"{__name__}.read")
