"""The illuminant and the observer that a table's measurements were worked out for."""

import re
from collections.abc import Sequence

from .lighting import Lighting, in_label, in_prose
from .table import Table
from .units import split_heading

TEN_DEGREES = "its colours are for the 10° observer, but are taken as 2°; export them for 2°"
_ILLUMINANT_HEADING = re.compile(r"(?:primary)?ill(?:um(?:inant|ination)?)?\.?1?(?:/?obs(?:erver)?\.?)?|lightsource")
_OBSERVER_HEADING = re.compile(r"obs(?:erver)?\.?(?:angle)?")
_WHITE_HEADING = re.compile(r"(?:ref(?:erence|\.)?)?white(?:point)?")  # which may also be over an ink
_MOST_LABELS = 8


def _labels_under(table: Table, heading: re.Pattern[str]) -> list[str]:
    found = [index for index, text in enumerate(table.columns) if heading.fullmatch(split_heading(text)[0].lower())]
    cells = (cell[:60] for index in found[:1] for cell in table.rows.column(index) if cell.strip("-"))
    return list(dict.fromkeys(cells))[:_MOST_LABELS]


def _of_illuminants(labels: list[str]) -> Lighting:
    """A white that has no name of the CIE's may be a temperature or a chromaticity, so it is passed on as it is."""
    whites = (name for label in labels for name in in_label(label).whites or (label,))
    return Lighting(tuple(dict.fromkeys(whites)), _of_observers(labels).is_ten_degree)


def _of_observers(labels: list[str]) -> Lighting:
    named = {in_label(label).is_ten_degree for label in labels} - {None}
    return Lighting((), True in named if named else None)


def stated_lighting(table: Table, columns: Sequence[int]) -> Lighting:
    """By those columns' headings, else by columns of its own, else by keywords, else by titles and comments."""
    named = [table.keywords[key][:60] for key in ("ILLUMINANT", "ILLUMINATION_NAME") if table.keywords.get(key)]
    return (
        in_label(" ".join(map(table.unit_of, columns)))
        .before(_of_observers(_labels_under(table, _OBSERVER_HEADING)))
        .before(_of_illuminants(_labels_under(table, _ILLUMINANT_HEADING)))
        .before(Lighting(in_label(" ".join(_labels_under(table, _WHITE_HEADING))).whites))
        .before(_of_illuminants(named[:1]))
        .before(in_prose(table.preamble))
    )
