"""QTX, in which Datacolor's programs export standards and batches: a section for each, with its reflectance."""

import re

from .rows import Rows, lines_of
from .table import Table

_SECTION = re.compile(r"^ *\[(?:STANDARD|BATCH)_DATA\b", re.MULTILINE)


def is_qtx(text: str) -> bool:
    return bool(_SECTION.search(text[:10_000]))


def _sections(text: str) -> list[tuple[int, dict[str, list[str]]]]:
    """Each one's line, and its keys without STD_ or BAT_. A batch names its standard too."""
    sections: list[tuple[int, dict[str, list[str]]]] = []
    prefix, lines = None, list[str]()
    for number, line in enumerate(map(str.strip, lines_of(text)), 1):
        key, equals, value = line.partition("=")
        if _SECTION.match(line):
            sections.append((number, {}))
            prefix, lines = "STD_" if line.startswith("[STANDARD") else "BAT_", []
        elif line.startswith("["):
            prefix, lines = None, []
        elif equals:
            lines = [value]
            if prefix and key.startswith(prefix):
                sections[-1][1][key.strip().removeprefix(prefix)] = lines
        else:
            lines.append(line)  # a long list goes on over several lines
    return sections


def _wavelengths(keys: dict[str, list[str]], line: int) -> range:
    numbers = ["".join(keys.get(key, ())).strip(", ") for key in ("REFLLOW", "REFLINTERVAL", "REFLPOINTS")]
    if not all(re.fullmatch(r"[1-9][0-9]{0,2}", number) for number in numbers):
        raise ValueError(f"line {line}: REFLLOW, REFLINTERVAL and REFLPOINTS must each be given as a whole number")
    low, step, count = map(int, numbers)
    return range(low, low + step * count, step)


def read_qtx(text: str, name: str) -> Table:
    """Raises ValueError, with the line."""
    rows, lines, bands = Rows(), list[int](), range(0)
    for line, keys in _sections(text):
        values, own_bands = " ".join(keys.get("R", ())).replace(",", " ").split(), _wavelengths(keys, line)
        if len(values) != len(own_bands):
            raise ValueError(f"line {line}: has {len(values)} reflectances, but REFLPOINTS is {len(own_bands)}")
        if lines and own_bands != bands:
            raise ValueError(f"line {line}: has other wavelengths than line {lines[0]}; export it by itself")
        rows.append([keys.get("NAME", [""])[0].strip(", "), *values])
        lines.append(line)
        bands = own_bands
    return Table(name, ["name", *(f"{band}nm" for band in bands)], rows, lines, {"SPECTRAL_NORM": "100"})
