"""What a heading, or a row of units under it, says beside the name of its column."""

import re
import unicodedata
from functools import lru_cache

from . import lighting

_PERCENT = r"%|percent(?:age)?|per cent|pct|prozent"
_RANGE = r"0 ?(?:-|–|\.{2,3}|to) ?(1(?:\.0)?|100|255|1023|4095|65535)"
_BITS = r"(8|10|12|16)[ -]?bits?"
_LUMINANCE = r"cd ?/ ?m\^?2|cd.m-2|nits?"
_KNOWN = rf"{_PERCENT}|{_RANGE}|{_BITS}|{_LUMINANCE}|{lighting.WORDS}|SC[IE]|M[0-3]"
_ASIDE = re.compile(rf"[(\[].*[)\]]|%|(?<![a-z\d])(?:in )?(?:{_KNOWN})(?![a-z\d])|°", re.IGNORECASE)
_UNIT = re.compile(
    rf"[(\[].*[)\]]|(?:(?:in )?(?:{_KNOWN}|%? ?R|nm|°|deg(?:rees?)?|units?|unitless|dimensionless|none|a\.u\.|"
    r"codes?|counts?|DN|levels?|values?|ratio|fraction|factor|reflectance|rel(?:ative|\.)?|CIE ?(?:LAB|XYZ)?|sRGB|"
    r"hex|#?RRGGBB|±\d+|[-−]?\d+ ?(?:-|–|\.{2,3}|to) ?\+?\d+)[ /,]?){1,4}",
    re.IGNORECASE,
)
_NO_UNIT = re.compile(r"[-–—:=/]*|n/?a|text|string|float|int|number", re.IGNORECASE)


def _normal(text: str) -> str:
    return unicodedata.normalize("NFKC", text[:100].replace("º", "°").replace("˚", "°"))


@lru_cache(maxsize=4096)
def split_heading(heading: str) -> tuple[str, str]:
    """The name, without spacing, and all that is said beside it: 'L* (D65) SCI' is 'L*' and '(D65) SCI'."""
    heading = _normal(heading)
    if "hunter" in heading.lower():  # Hunter's L, a and b are not CIELAB's
        return heading, ""
    asides = " ".join(found[0] for found in _ASIDE.finditer(heading))
    return re.sub(r"[\s_\-\u200b]", "", _ASIDE.sub("", heading)).strip("/"), asides


def is_units_row(cells: list[str], colour_columns: list[int]) -> bool:
    """A row of dashes under a sample's name is a missing measurement, and not this."""

    def is_unit(cell: str) -> bool:
        return bool(_UNIT.fullmatch(_normal(cell)))

    def could_be(cell: str) -> bool:
        return is_unit(cell) or bool(_NO_UNIT.fullmatch(cell))

    colours = [cells[index] for index in colour_columns]
    if cells and re.fullmatch(r"units?:?", cells[0], re.IGNORECASE):
        colours = ["-" if cell == "1" else cell for cell in colours]  # SI's unit for a pure number
        cells = colours
    return bool(colours) and all(map(could_be, colours)) and (any(map(is_unit, colours)) or all(map(could_be, cells)))


def is_percent(unit: str) -> bool:
    return bool(re.search(_PERCENT, unit, re.IGNORECASE))


def is_luminance(unit: str) -> bool:
    return bool(re.search(rf"\b(?:{_LUMINANCE})\b", _normal(unit), re.IGNORECASE))


def full_scale(unit: str) -> float | None:
    """The top of a stated range, as in '0-255' or '8-bit'."""
    if found := re.search(rf"(?<![\d.]){_RANGE}(?![\d.])|\b{_BITS}", unit, re.IGNORECASE):
        return float(found[1]) if found[1] else 2.0 ** int(found[2]) - 1
    return None
