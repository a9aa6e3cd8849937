"""Radiance pictures."""

from ..format import Format

RADIANCE = Format("Radiance", rb"#\?(RADIANCE|RGBE)", ("hdr", "pic"), f"{__name__}.read", is_linear=True)
