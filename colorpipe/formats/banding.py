"""Bands of a fixed height, so that a file's bytes depend neither on how its pixels arrive nor on threads."""

from collections.abc import Iterable, Iterator

import numpy as np

from ..colorimetry import Array


def regroup(bands: Iterable[Array], rows: int) -> Iterator[Array]:
    """The same pixels in bands of `rows` rows; the last may have fewer."""
    held: list[Array] = []
    missing = rows
    for band in bands:
        while len(band) >= missing:
            yield np.concatenate([*held, band[:missing]]) if held else band[:missing]
            band, held, missing = band[missing:], [], rows
        if len(band):
            held.append(band)
            missing -= len(band)
    if held:
        yield np.concatenate(held)
