"""Photoshop documents: PSD, and PSB for large ones."""

from ..format import Format

PSD = Format("PSD", rb"8BPS", ("psd", "psb"), f"{__name__}.read")
