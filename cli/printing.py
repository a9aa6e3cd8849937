"""Results go to standard output, messages to standard error."""

import json
import logging
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

import click

from colorpipe.utilities.text import printable


def say(message: str) -> None:
    click.echo(f"colorpipe: {printable(message)}", err=True)


class MessageHandler(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self._said: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if record.getMessage() not in self._said:
            self._said.add(record.getMessage())
            say(f"warning: {record.getMessage()}")


def print_json(value: Any) -> None:
    click.echo(json.dumps(value, indent=2, allow_nan=False))


def print_columns(rows: Iterable[Sequence[object]], indent: str = "") -> None:
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        click.echo(indent + "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def print_paragraphs(rows: Sequence[tuple[str, str]]) -> None:
    """Subjects and their texts, as a message. On a terminal long texts are folded."""
    margin = max(len(subject) for subject, _ in rows) + 4
    width = max(min(shutil.get_terminal_size().columns, 110), 50) if sys.stderr.isatty() else sys.maxsize
    for subject, text in rows:
        first = f"  {subject}".ljust(margin)
        lines = textwrap.fill(
            printable(text), width, initial_indent=first, subsequent_indent=" " * margin, break_on_hyphens=False
        )
        click.echo(lines, err=True)
