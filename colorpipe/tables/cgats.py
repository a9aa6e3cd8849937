"""CGATS.17 text, as instruments, ArgyllCMS and standards bodies write it."""

import re
from collections.abc import Iterator

from .rows import Rows, lines_of, preamble_of
from .table import Table

_TOKEN = re.compile(r'"((?:[^"]|"")*)"|(#.*)|(\S+)')
_Lines = Iterator[tuple[int, list[str], str]]


def is_cgats(text: str) -> bool:
    return bool(re.search(r'^[ \t"]*BEGIN_DATA(_FORMAT)?\b', text, re.MULTILINE | re.IGNORECASE))


def _lines(text: str) -> _Lines:
    for number, line in enumerate(lines_of(text), 1):
        tokens = [bare or quoted.replace('""', '"').strip() for quoted, note, bare in _TOKEN.findall(line) if not note]
        if tokens:
            yield number, tokens, line


def _fields(first: list[str], lines: _Lines) -> list[str]:
    fields = first
    while not fields or fields[-1].upper() != "END_DATA_FORMAT":
        if (line := next(lines, None)) is None:
            raise ValueError("END_DATA_FORMAT is missing; the file may have been cut short")
        fields += line[1]
    return fields[:-1]


def _sets(lines: _Lines, width: int) -> tuple[Rows, list[int]]:
    rows = Rows()
    numbers: list[int] = []
    for number, tokens, line in lines:
        if tokens[0].upper() == "END_DATA":
            return rows, numbers
        if len(tokens) != width and line.strip().count("\t") == width - 1:
            # Between tabs, some programs leave a name unquoted, or out.
            tokens = [cell.strip().strip('"') for cell in line.strip().split("\t")]
        if len(tokens) != width:
            hint = "; put a name with spaces in quotes" if len(tokens) > width else ""
            raise ValueError(f"line {number}: has {len(tokens)} values, but the data format names {width}{hint}")
        rows.append(tokens)
        numbers.append(number)
    raise ValueError("END_DATA is missing; the file may have been cut short")


def read_cgats(text: str, name: str) -> Table:
    """The first table; later ones hold calibration curves and the like. Raises ValueError."""
    keywords: dict[str, str] = {}
    columns: list[str] = []
    lines = _lines(text)
    for number, (word, *rest), _ in lines:
        word = word.upper()
        if word == "BEGIN_DATA_FORMAT":
            columns = _fields(rest, lines)
        elif word == "BEGIN_DATA":
            if not columns:
                raise ValueError(f"line {number}: BEGIN_DATA comes before any BEGIN_DATA_FORMAT has named the columns")
            rows, numbers = _sets(lines, len(columns))
            promised = keywords.get("NUMBER_OF_SETS", str(len(rows)))
            if promised.lstrip("0") != str(len(rows)).lstrip("0"):
                raise ValueError(
                    f"NUMBER_OF_SETS is {promised[:20]}, but {len(rows)} rows follow line {number}; "
                    "restore the rows or correct the number"
                )
            return Table(name, columns, rows, numbers, keywords, is_cgats=True, preamble=preamble_of(text, number))
        elif rest and word != "KEYWORD":
            keywords[word] = " ".join(rest)
    raise ValueError("BEGIN_DATA is missing; the file may have been cut short")
