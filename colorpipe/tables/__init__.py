"""Tables of colours, CSV, CGATS or QTX, as people and instruments save them."""

import sys
from pathlib import Path

from ..errors import FileError, cause
from ..utilities.text import decode_text, read_limited
from .cgats import is_cgats, read_cgats
from .delimited import read_delimited
from .qtx import is_qtx, read_qtx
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


def _text_of(data: bytes, name: str) -> str:
    if data.startswith(_WORKBOOKS):
        raise ValueError("is a workbook or an archive, not text; save the sheet as CSV")
    text = decode_text(data, name)
    if text[:100].lstrip().startswith(("<?xml", "<cc:CxF", "<CxF")):
        raise ValueError("is XML, such as CxF, and not a table; export it as CGATS or CSV")
    return text


def read_table(path: Path) -> Table:
    """The first table in a file; "-" is standard input. Raises FileError with the line and the cause."""
    name = "standard input" if str(path) == "-" else str(path)
    try:
        text = _text_of(_bytes_of(path), name)
        table = (read_cgats if is_cgats(text) else read_qtx if is_qtx(text) else read_delimited)(text, name)
    except (OSError, ValueError) as error:
        raise FileError(f"{name}: {cause(error)}") from error
    if not table.rows:
        raise FileError(f"{name}: has no rows below its header")
    return table
