"""Seeded damage to a file."""

import contextlib
import random

import pytest
from support import read_pixels

from colorpipe.errors import FileError


def mutations(data, rounds, reach=None):
    """Copies with up to three of the first `reach` bytes changed; one in ten is also cut short."""
    chance = random.Random(1)
    for _ in range(rounds):
        changed = bytearray(data)
        for _ in range(chance.randint(1, 3)):
            changed[chance.randrange(len(data[:reach]))] = chance.choice([0, 1, 255, chance.randrange(256)])
        yield bytes(changed[: chance.randrange(len(data))] if chance.random() < 0.1 else changed)


def read_mutations(data, rounds=200, reach=700):
    """Every damaged copy must give a picture or a FileError."""
    read_pixels(data)
    for changed in mutations(data, rounds, reach):
        with contextlib.suppress(FileError):
            read_pixels(changed, max_pixels=100_000)


def read_cut_and_changed(data, chance, *, sizes, rounds, signature, extremes=()):
    """Cut to any of the sizes, it must be refused. With a byte changed after its signature, it may be."""
    for size in sizes:
        with pytest.raises(FileError):
            read_pixels(data[:size])
    for _ in range(rounds):
        changed, byte = bytearray(data), chance.randrange(256)
        changed[chance.randrange(signature, len(data))] = chance.choice([*extremes, byte]) if extremes else byte
        with contextlib.suppress(FileError):
            read_pixels(bytes(changed), max_pixels=10_000)
