"""Records as CSV that a spreadsheet opens without running any of it."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice, repeat
from typing import Any

from ..tables import Table
from ..utilities.text import printable
from .records import Records

_CHANNEL_NAMES = {1: ("gray",), 3: "RGB", 4: "CMYK"}
_NEGATIVE_NUMBER = re.compile(r"-(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_STARTS_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")


def _flattened(record: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, list):
            value = dict(zip(_CHANNEL_NAMES[len(value)], value, strict=True))
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}_")
        else:
            yield prefix + key, value


def _cell(value: Any) -> str:
    if not isinstance(value, str):
        return "" if value is None else str(value).lower()
    if _STARTS_FORMULA.match(value) and not _NEGATIVE_NUMBER.fullmatch(value):
        value = f"'{value}"
    return re.sub(r"[^\t\n]+", lambda found: printable(found.group()), value)


def _beside(theirs: Sequence[str], name: str) -> str:
    """Spreadsheets look columns up without regard to case."""
    taken = {header.strip().casefold() for header in theirs}
    while name.casefold() in taken:
        name = f"colorpipe_{name}"
    return name


def _lines(rows: Iterable[Sequence[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def as_csv(records: Records, table: Table | None) -> Iterator[str]:
    """The text, in parts. The table's own columns come first, as they were."""
    ours = [key for key, _ in _flattened(next(iter(records))) if table is None or key != "name"]
    their_columns, their_rows = (table.columns, iter(table.rows)) if table else ([], repeat(list[str]()))
    yield _lines([[*their_columns, *(_beside(their_columns, key) for key in ours)]])
    for part in records.parts():
        rows = zip(islice(their_rows, len(part)), (dict(_flattened(record)) for record in part), strict=True)
        yield _lines([*theirs, *(row[key] for key in ours)] for theirs, row in rows)
