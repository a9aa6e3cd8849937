"""colorpipe info"""

import sys
from pathlib import Path
from typing import Any

import click

from colorpipe.errors import FileError
from colorpipe.utilities.text import printable

from .printing import print_columns, print_json, say
from .profile import summary
from .shared import assume_option, debug_option, examples, from_option, json_option, reading_options


@click.command(epilog=examples("info photo.jpg", "info --json *.png"))
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False))
@from_option
@assume_option
@reading_options
@json_option
@debug_option
def info(
    files: tuple[Path, ...],
    source: str | None,
    assume: str | None,
    page: int | None,
    layer: str | None,
    max_pixels: int,
    as_json: bool,
) -> None:
    """Show what files say about their colour, and what is assumed."""
    from colorpipe.formats import open_picture
    from colorpipe.formats.picture import Request
    from colorpipe.source.choice import SourceChoice
    from colorpipe.source.describe import describe
    from colorpipe.source.resolve import resolve_source

    choice = SourceChoice.parse(source, assume=assume)
    records = []
    for path in files:
        try:
            with open_picture(path, Request(page, max_pixels, layer)) as picture:
                records.append({"file": str(path), **describe(resolve_source(picture, choice, str(path), hdr=None))})
        except FileError as error:
            say(f"error: {error}")
            records.append({"file": str(path), "error": str(error)})
        else:
            if not as_json:
                _print(records[-1])
    if as_json:
        print_json(records)
    if any("error" in record for record in records):
        sys.exit(1)


def _print(record: dict[str, Any]) -> None:
    profile = record["profile"]
    depth = f"{record['depth']}-bit" if record["depth"].isdigit() else record["depth"]
    alpha = "" if record["alpha"] == "none" else f", {record['alpha']} alpha"
    origin = record["device_from"]
    rows = [
        ("image", f"{record['format']}, {record['width']} x {record['height']}, {depth} {record['pixels']}{alpha}"),
        ("colour tags", "; ".join(record["tags"]) or "none"),
        ("device", f"{record['device']} ({'assumed: no usable tag' if origin == 'assumed' else f'from {origin}'})"),
        ("conditions", f"{profile['name']} ({record['conditions_from']}): {summary(profile)}"),
    ]
    if record["layer"]:
        rows.append(("layer", record["layer"]))
    if record["content_peak"]:
        rows.append(("content peak", f"{record['content_peak']:g} cd/m²"))
    if record["orientation"] != 1:
        rows.append(("orientation", f"{record['orientation']} (turned upright on reading)"))
    if record["metadata"]:
        rows.append(("metadata", ", ".join(record["metadata"])))
    click.echo(printable(record["file"]))
    print_columns(rows + [("warning", warning) for warning in record["warnings"]], indent="  ")
