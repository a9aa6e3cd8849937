"""The readable table of `colorpipe color`."""

import os
import sys
from collections.abc import Iterator, Sequence
from typing import Any

import click

from colorpipe.utilities.text import printable

Record = dict[str, Any]
Swatches = Sequence[Sequence[int]]
_SWATCH = "    "
_TEXT_COLUMNS = ("colour", "munsell", "hex", "fits")


def wants_swatches() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def _text(value: Any, decimals: int = 2) -> str:
    if isinstance(value, float):
        return f"{value:z.{decimals}f}"
    return "-" if value is None else printable(value)


def _cells(record: Record, code_max: float) -> Iterator[tuple[str, str]]:
    """Each column's heading and this record's text."""
    for key, value in record.items():
        if key == "match":
            yield from ((f"match {axis}", _text(value[axis])) for axis in "XYZ")
            decimals = 0 if code_max >= 255 else 1 if code_max >= 100 else 4
            yield f"code/{code_max:g}", ",".join(_text(code, decimals) for code in value["code_values"])
            if "hex" in value:
                yield "hex", value["hex"]
            yield "fits", "yes" if value["fits"] else "no"
        elif key in ("h", "H") and _text(record.get("C")) == "0.00":
            yield key, "-"  # a grey's hue is rounding noise
        elif not isinstance(value, dict):
            yield "colour" if key == "name" else key, _text(value, 3 if key in ("VAC", "VCC") else 2)
        elif key != "metamerism":
            yield from ((f"{key} {axis}" if axis == "L" else axis, _text(part)) for axis, part in value.items())


def _swatch(rgb: Sequence[int]) -> str:
    return click.style(_SWATCH, bg=(rgb[0], rgb[1], rgb[2]))


def print_records(records: Sequence[Record], code_max: float, swatches: Sequence[Swatches]) -> None:
    """`swatches` holds a column of them for the colours and another for their matches, side by side to compare."""
    headings = [heading for heading, _ in _cells(records[0], code_max)]
    rows = [headings, *([text for _, text in _cells(record, code_max)] for record in records)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    margins = [_SWATCH * len(swatches), *("".join(_swatch(side[i]) for side in swatches) for i in range(len(records)))]
    for margin, row in zip(margins, rows, strict=True):
        cells = [
            text.ljust(width) if heading in _TEXT_COLUMNS else text.rjust(width)
            for heading, text, width in zip(headings, row, widths, strict=True)
        ]
        click.echo("  ".join([margin, *cells] if margin else cells).rstrip())
    if pair := records[0].get("metamerism"):
        click.echo(
            f"\nMetamerism index under {pair['illuminant']}: {_text(pair['index'])} dE*ab "
            f"(under {pair['reference']} the two differ by {_text(pair['reference_difference'])})"
        )
