"""colorpipe diff"""

from __future__ import annotations

import math
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from colorpipe.errors import UsageError
from colorpipe.measure import METRICS, PPD_RANGE, USUAL_PPD
from colorpipe.options import Options

from .printing import print_columns, print_json, say
from .progress import Progress
from .shared import (
    Names,
    Transform,
    choice_option,
    debug_option,
    examples,
    gate,
    is_debugging,
    json_option,
    model_option,
    parse_settings,
    profile_option,
    reading_options,
    set_option,
)

if TYPE_CHECKING:
    from colorpipe.compare.sides import Method

Record = dict[str, Any]
_STATISTICS = ("mean", "p95", "p99", "max")
_GATE_FLAGS = {"mean": "--max-mean", "max": "--max"}


@click.command(
    epilog=examples(
        "diff before.png after.png --map where.png",
        "diff expected/ rendered/ --max-mean 0.5 --max 3",
        "diff scan.tif slide.tif --from print --to slide",
    )
)
@click.argument("first", metavar="A", type=click.Path(path_type=Path, readable=False))
@click.argument("second", metavar="B", type=click.Path(path_type=Path, readable=False))
@click.option(
    "--metric",
    type=Names(tuple(METRICS)),
    help="The colour difference.  [default: de2000; itp for HDR]",
)
@click.option(
    "--ppd",
    type=click.FloatRange(*PPD_RANGE),
    help=f"Pixels per degree of view, for s-cielab.  [default: {USUAL_PPD:g}]",
)
@click.option("--max-mean", help="Exit with 1 if a file's mean difference is above this.", **gate("DE"))
@click.option("--max", "max_pixel", help="Exit with 1 if any pixel's difference is above this.", **gate("DE"))
@click.option("--map", "map_path", metavar="FILE.png", type=click.Path(path_type=Path), help="Draw a heat map.")
@profile_option("--from", "source", "Where A is seen; compares appearance.")
@profile_option("--to", "destination", "Where B is seen; compares appearance.")
@model_option
@choice_option("match", "Compare lightness, chroma and hue, or brightness, colourfulness and hue.")
@click.option("--assume", metavar="DEVICE", help="Read both files as this device, whatever their tags say.")
@set_option
@reading_options
@json_option
@debug_option
def diff(
    first: Path,
    second: Path,
    metric: str | None,
    ppd: float | None,
    max_mean: float | None,
    max_pixel: float | None,
    map_path: Path | None,
    source: str | None,
    destination: str | None,
    model: str,
    match: str,
    assume: str | None,
    settings: tuple[str, ...],
    page: int | None,
    layer: str | None,
    max_pixels: int,
    as_json: bool,
) -> None:
    """Measure how different two images, or two folders of images, look.

    Each file is read by its own colour tags. Exit status: 0 within the gates, 1 beyond one, 2 trouble.
    """
    from colorpipe.compare.heat_map import refuse_other_picture
    from colorpipe.compare.run import are_folders, compare_files
    from colorpipe.compare.sides import Method
    from colorpipe.formats.picture import Request
    from colorpipe.source.choice import SourceChoice
    from colorpipe.utilities.machine import usable_cores
    from colorpipe.utilities.protection import note_input, refuse_overwriting

    if ppd is not None and not (metric and METRICS[metric].is_spatial):
        raise UsageError("--ppd: only --metric s-cielab uses it")
    if ppd is not None and math.isnan(ppd):
        raise UsageError("--ppd: give a number from 1 to 500")
    transform = Transform(Options(model=model, match=match), parse_settings(settings), assume)
    choices = transform.source(source), SourceChoice.parse(destination, transform.settings["to"], assume)
    request = Request(page, max_pixels, layer)
    method = Method(choices, metric, ppd or USUAL_PPD, transform.options, request, usable_cores())
    gates = {key: limit for key, limit in (("mean", max_mean), ("max", max_pixel)) if limit is not None}
    has_folders = are_folders(first, second)
    if map_path:
        note_input(first)
        note_input(second)
        refuse_overwriting(map_path)
        if has_folders:
            raise UsageError("--map draws one pair of images; name two files, not folders")
        if map_path.suffix.lower() != ".png":
            raise UsageError(f"--map {map_path}: the heat map is a PNG; end its name with .png")
        refuse_other_picture(map_path)

    if has_folders:
        result = _folders(first, second, method, gates)
    else:
        result, remarks = compare_files(first, second, method, gates, map_path)
        for remark in remarks:
            say(f"warning: {remark}")
    (print_json if as_json else _print_folders if has_folders else _print_files)(result)
    records = result.get("files", [result])
    for record in records:
        for key in record.get("exceeded", ()):
            say(f"{record['b']}: {key} {record[key]:.5g} is above {_GATE_FLAGS[key]} {gates[key]:g}")
    if any("error" in record for record in records):
        sys.exit(2)
    if any(record["exceeded"] for record in records):
        sys.exit(1)


def _folders(first: Path, second: Path, method: Method, gates: dict[str, float]) -> Record:
    from colorpipe.compare.run import FolderComparison

    comparison, said = FolderComparison(first, second), set[str]()

    def hear(record: Record, remarks: list[str]) -> None:
        if "error" in record:
            progress.say(f"error: {record['error']}")
        for remark in (remark for remark in remarks if remark not in said):
            said.add(remark)
            progress.say(f"warning: {remark}")
        progress.advance(1)

    with Progress(len(comparison.pairs)) as progress:
        return comparison.run(method, gates, hear, debug=is_debugging())


def _place(record: Record) -> str:
    worst = record["worst"]
    if not record["max"]:
        return ""
    return f"at x {worst['x']}, y {worst['y']}" + (f" in {worst['file']}" if "file" in worst else "")


def _alpha(record: Record) -> str:
    alpha = record["alpha"]
    count = f"{alpha['pixels']:,} pixel{'s' * (alpha['pixels'] != 1)}"
    return f"differs in {count}, by up to {alpha['max']:.3g}" if alpha["differs"] else ""


def _print_files(record: Record) -> None:
    rows = [("metric", record["metric"])]
    rows += [(key, f"{record[key]:.3f} {_place(record) if key == 'max' else ''}") for key in _STATISTICS]
    print_columns(rows + ([("alpha", _alpha(record))] if _alpha(record) else []))


def _print_folders(result: Record) -> None:
    def row(name: str, record: Record) -> list[str]:
        if "error" in record:
            return [name, *"-" * len(_STATISTICS), "not compared"]
        notes = filter(None, [_place(record), _alpha(record) and f"alpha {_alpha(record)}"])
        return [name, *(f"{record[key]:.3f}" for key in _STATISTICS), "; ".join(notes)]

    rows = [row(record["file"], record) for record in result["files"]]
    total = [row("all pixels", result)] if result["pixels"] else []
    print_columns([[result["metric"], *_STATISTICS, ""], *rows, *total])
