"""CSV and its relatives, as spreadsheets and people write them."""

import contextlib
import csv
import io
import logging
import re
from collections.abc import Iterator
from itertools import islice

from .headings import names_colours
from .table import Table

log = logging.getLogger("colorpipe")

_DELIMITERS = "\t;,| "
_HEADER_WITHIN = 200  # rows
_COMMENT_LINE = re.compile(r" *(# |##|//|```)")
_Row = tuple[int, list[str]]


def _is_comment(cell: str) -> bool:
    """A number sign also begins a hex colour, a sample's number and the heading of a column of them."""
    return cell.startswith("#") and not re.fullmatch(r"#[0-9a-fA-F]*", cell)


def _rows(text: str, delimiter: str) -> Iterator[_Row]:
    """Each row that has something in it, with the line where it begins."""
    if delimiter == " ":
        text = text.replace("\t", " ")
    lines = ("\n" if _COMMENT_LINE.match(line) else line for line in io.StringIO(text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line, has_odd_quote = 1, text.count('"') % 2
    try:
        for cells in reader:
            cells = [cell.strip() for cell in cells]
            if has_odd_quote and reader.line_num > line:
                raise ValueError(f"line {line}: a quotation mark is never closed")
            if any(cells):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"line {line}: a cell is too long, or a quotation mark is never closed") from error


def _first_rows(text: str, delimiter: str) -> list[_Row]:
    rows: list[_Row] = []
    with contextlib.suppress(ValueError):  # the full reading reports it, if this delimiter is the right one
        rows.extend(islice(_rows(text[:1_000_000], delimiter), _HEADER_WITHIN))
    return rows


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


def _find_header(text: str, delimiters: str) -> tuple[str, int]:
    """The delimiter and the header's line: the row that names colours, else the first of the widest."""
    starts = {delimiter: _first_rows(text, delimiter) for delimiter in delimiters}
    for delimiter, rows in starts.items():
        # A title may name the columns too, so the last such row above the data is the header.
        header = None
        for line, cells in rows:
            if header and any(re.fullmatch(r"[-+.,eE\d]*\d", cell) for cell in cells):
                break
            if names_colours(cells):
                header = line
        if header:
            return delimiter, header
    for delimiter, rows in starts.items():
        rows = [row for row in rows if not _is_comment(row[1][0])]
        if len(rows) > 1 and delimiter != " " and min(len(cells) for _, cells in rows[-2:]) > 1:
            return delimiter, next(line for line, cells in rows if _filled(cells) > 1 or line == rows[-1][0])
    if not starts[delimiters[0]]:
        raise ValueError("is empty")
    return delimiters[0], starts[delimiters[0]][0][0]


def _ragged(line: int, cells: list[str], width: int, delimiter: str) -> ValueError:
    hint = "give every row a cell for each column"
    if delimiter == "," and len(cells) > width:
        hint = "with commas between cells, use decimal points, and quote text that has a comma"
    return ValueError(f"line {line}: has {len(cells)} cells, but the header has {width}; {hint}")


def read_delimited(text: str, name: str) -> Table:
    """Raises ValueError, with the line."""
    delimiters = _DELIMITERS
    if declared := re.match(r'"?sep=(.)"?[^\n]*', text, re.IGNORECASE):
        delimiters, text = declared[1], text[declared.end() :]
    delimiter, header_line = _find_header(text, delimiters)
    rows = (row for row in _rows(text, delimiter) if row[0] >= header_line)
    _, header = next(rows)
    width = max(index for index, cell in enumerate(header) if cell) + 1
    body, lines = [], []
    for line, cells in rows:
        if cells == header or (_is_comment(cells[0]) and _filled(cells) < _filled(header)):
            continue
        if len(cells) < width or any(cells[len(header) :]):
            raise _ragged(line, cells, len(header), delimiter)
        body.append(cells + [""] * (len(header) - len(cells)))
        lines.append(line)
    if len(body) > 1 and any(
        cell.lower().rstrip(":") in ("total", "totals", "sum", "grand total") for cell in body[-1]
    ):
        log.warning("%s: line %d is a total, not a colour, so it is left out", name, lines.pop())
        body.pop()
    if delimiter == ",":
        # Under a header that ends in empty cells, a number split at its decimal comma would shift unseen.
        for line, cells in zip(lines, body, strict=True):
            if any(re.fullmatch(r"[\d.]+", cell) for cell in cells[width:]):
                raise _ragged(line, cells, width, delimiter)
    used = [index for index, heading in enumerate(header) if heading or any(cells[index] for cells in body)]
    return Table(name, [header[index] for index in used], [[cells[index] for index in used] for cells in body], lines)
