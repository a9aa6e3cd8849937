"""Radiance pictures."""

from ..format import Format

# The name after "#?" is that of the program that wrote the file, and most give RADIANCE or RGBE.
RADIANCE = Format("Radiance", rb"#\?[A-Za-z]", ("hdr", "pic"), f"{__name__}.read", is_linear=True)
