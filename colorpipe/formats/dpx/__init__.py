"""DPX, the frames of film and video post-production (SMPTE ST 268)."""

from ..format import Format

DPX = Format("DPX", rb"SDPX|XPDS", ("dpx",), f"{__name__}.read")
