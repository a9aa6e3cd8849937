"""Tables of colours, CSV or CGATS, as people save them."""

import sys
from pathlib import Path

from ..errors import FileError, cause
from ..utilities.text import decode_text, read_limited
from .cgats import is_cgats, read_cgats
from .delimited import read_delimited
from .table import Table

__all__ = ["MAX_TABLE_BYTES", "Table", "read_table"]

MAX_TABLE_BYTES = 50_000_000
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def _bytes_of(path: Path) -> bytes:
    if str(path) != "-":
        return read_limited(path, MAX_TABLE_BYTES)
    data = sys.stdin.buffer.read(MAX_TABLE_BYTES + 1)
    if len(data) > MAX_TABLE_BYTES:
        raise ValueError(f"larger than the limit of {MAX_TABLE_BYTES / 1e6:.0f} MB")
    return data


def read_table(path: Path) -> Table:
    """The first table in a file; "-" is standard input. Raises FileError with the line and the cause."""
    name = "standard input" if str(path) == "-" else str(path)
    try:
        data = _bytes_of(path)
        if data.startswith(_WORKBOOKS):
            raise ValueError("is a workbook or an archive, not text; save the sheet as CSV")
        text = decode_text(data, name)
        table = read_cgats(text, name) if is_cgats(text) else read_delimited(text, name)
    except (OSError, ValueError) as error:
        raise FileError(f"{name}: {cause(error)}") from error
    if not table.rows:
        raise FileError(f"{name}: has no rows below its header")
    return table
