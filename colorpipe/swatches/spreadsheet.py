"""Records as CSV that a spreadsheet opens without running any of it."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..tables import Table
from ..utilities.text import printable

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


def as_csv(records: Sequence[Mapping[str, Any]], table: Table | None) -> str:
    """The table's own columns come first, as they were."""
    rows = [dict(_flattened(record)) for record in records]
    ours = [key for key in rows[0] if table is None or key != "name"]
    their_columns, their_rows = (table.columns, table.rows) if table else ((), [()] * len(rows))
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_cell, [*their_columns, *(_beside(their_columns, key) for key in ours)]))
    for theirs, row in zip(their_rows, rows, strict=True):
        writer.writerow(map(_cell, [*theirs, *(row[key] for key in ours)]))
    return text.getvalue()
