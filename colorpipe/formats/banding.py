"""Bands of a fixed height, so that a file's bytes depend neither on how its pixels arrive nor on threads."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from ..colorimetry import Array

Item = TypeVar("Item")
Result = TypeVar("Result")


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


def map_in_order(work: Callable[[Item], Result], items: Iterable[Item], threads: int) -> Iterator[Result]:
    """Like map, on threads, with only a few items in memory at once."""
    if threads <= 1:
        yield from map(work, items)
        return
    with ThreadPoolExecutor(threads) as pool:
        pending: deque[Future[Result]] = deque()
        for item in items:
            pending.append(pool.submit(work, item))
            if len(pending) > 2 * threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
