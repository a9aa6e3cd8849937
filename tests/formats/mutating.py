"""Seeded damage to a file."""

import contextlib
import random

from support import read_pixels

from colorpipe.errors import FileError


def read_mutations(data, rounds=200, reach=700):
    """Every damaged copy must give a picture or a FileError. Damage falls in the first `reach` bytes."""
    read_pixels(data)
    chance = random.Random(1)
    for _ in range(rounds):
        changed = bytearray(data)
        for _ in range(chance.randint(1, 3)):
            changed[chance.randrange(min(reach, len(data)))] = chance.choice([0, 1, 255, chance.randrange(256)])
        end = chance.randrange(len(data)) if chance.random() < 0.1 else None
        with contextlib.suppress(FileError):
            read_pixels(bytes(changed[:end]), max_pixels=100_000)
