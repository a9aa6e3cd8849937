"""AVIF files."""

from heif_files import varied


def seeds():
    return varied("avif")
