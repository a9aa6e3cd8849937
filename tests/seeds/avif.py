"""AVIF files."""

from gain_map_files import gain_map_seeds
from heif_files import varied


def seeds():
    return varied("avif") + gain_map_seeds("avif")
