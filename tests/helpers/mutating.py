"""Seeded damage to a file."""

import contextlib
import random

import pytest
from support import read_pixels

from colorpipe import FileError, load_profile
from colorpipe.formats import open_picture
from colorpipe.formats.picture import Request
from colorpipe.formats.registry import WRITABLE
from colorpipe.output.metadata import output_metadata
from colorpipe.source.choice import SourceChoice
from colorpipe.source.resolve import resolve_source

SRGB = load_profile("srgb")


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


def read_as_image(data):
    """All that a render does with a file's own bytes."""
    with open_picture(data, Request(max_pixels=100_000)) as opened:
        picture = resolve_source(opened, SourceChoice(), "input", hdr=True).picture
        for extension in ("tif", "jpg"):
            output_metadata(picture, SRGB, 80, WRITABLE[extension], strip=False, warn=len)
        for _ in picture.bands():
            pass
