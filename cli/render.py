"""colorpipe render"""

from __future__ import annotations

import sys
from dataclasses import fields
from typing import TYPE_CHECKING, Any

import click

from colorpipe.utilities.text import printable

from .printing import print_paragraphs, say
from .progress import Progress
from .shared import (
    Transform,
    examples,
    from_option,
    gate,
    is_debugging,
    model_option,
    profile_option,
    reading_options,
    transform_options,
)

if TYPE_CHECKING:
    from colorpipe.batch.job import Outcome


@click.command(
    epilog=examples(
        "render scan.tif --from print --to slide -o slide.tif",
        "render photo.jpg --to hdr-pq -o photo-hdr.png",
        "render photo.jpg --to press.icc --intent relative --bpc --ink-limit 280 -o for-press.tif",
        "render photos/ -r --to tv -o for-tv/ --format jpg --report report.json",
    )
)
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
@from_option
@profile_option("--to", "destination", "Where the output will be seen.", required=True)
@click.option("-o", "--output", required=True, metavar="OUTPUT", help="A file, a folder/, a name with {stem}, or -.")
@model_option
@transform_options
@click.option(
    "--depth",
    type=click.Choice(["8", "10", "12", "16", "half", "float"]),
    help="Bits a sample.  [default: the input's, where format and destination allow it]",
)
@click.option("--quality", type=click.IntRange(1, 100), help="For lossy formats; 100 is lossless where there is that.")
@click.option("--compression", type=str.lower, metavar="NAME", help="For lossless formats, such as deflate or none.")
@click.option("--dither", is_flag=True, help="Dither when rounding to whole code values.")
@click.option("--exact", is_flag=True, help="Evaluate the models at every pixel; use no baked LUT.")
@click.option("--strip", is_flag=True, help="Drop all metadata; colour tags and recorded conditions stay.")
@reading_options
@click.option("--format", "extension", metavar="EXT", help="Of the outputs.  [default: by -o, else each input's]")
@click.option("-r", "--recursive", is_flag=True, help="Take subfolders too, and mirror them in the output.")
@click.option(
    "-j", "--jobs", type=click.IntRange(1, 1024), metavar="N", help="Cores to use.  [default: all, as memory allows]"
)
@click.option("--skip-existing", is_flag=True, help="Leave outputs that exist, to resume a batch.")
@click.option("--shard", metavar="I/N", help="Render the Ith of N parts of the batch, from 1.")
@click.option("--cluster", metavar="ADDRESS", help="Render on this Dask scheduler's workers.")
@click.option("--cluster-wait", **gate("SECONDS"), default="60", help="How long to wait for a worker.  [default: 60]")
@click.option("--report", metavar="FILE.json", help="Write what was done to each file, and what was lost.")
@click.option("--max-out-of-gamut", **gate("PERCENT"), help="Fail if more of a file's pixels are out of gamut.")
@click.option("--explain", is_flag=True, help="Say how each file was read, what was done to it, and why.")
@click.option("-n", "--dry-run", is_flag=True, help="List what would be written, and stop.")
@click.option("-q", "--quiet", is_flag=True, help="Print errors only.")
def render(
    source: str | None, destination: str, transform: Transform, dry_run: bool, quiet: bool, **given: Any
) -> None:
    """Convert images from one viewing condition to another.

    An INPUT is a file, a folder, a pattern, or - for standard input.
    """
    from colorpipe.batch.run import Batch, Order
    from colorpipe.recipe import Recipe

    order = Order(**{field.name: given.pop(field.name) for field in fields(Order)})
    recipe = Recipe(transform.destination(destination), transform.source(source), transform.options, **given)
    batch = Batch(recipe, order, debug=is_debugging())
    if dry_run:
        for task in batch.tasks:
            click.echo(printable(f"{task.input} -> {task.output}") + (" (exists)" if batch.job.is_done(task) else ""))
        return
    with Progress(len(batch.tasks), quiet=quiet) as progress:
        tally = batch.run(progress.advance, _Commentary(progress, quiet=quiet, lists_files=batch.has_many))
    if batch.has_many and not quiet:
        say(tally.summary())
    if tally.has_failed:
        sys.exit(2 if tally.has_wrong_call and not batch.has_many else 1)


class _Commentary:
    """Says how each file went."""

    def __init__(self, progress: Progress, *, quiet: bool, lists_files: bool) -> None:
        self._say, self._quiet = progress.say, quiet
        self._lists_files = lists_files and not progress.on_terminal
        self._said: set[str] = set()

    def __call__(self, outcome: Outcome, problem: str | None) -> None:
        name = outcome.task.input
        if not self._quiet:
            if self._lists_files and outcome.status == "rendered":
                self._say(f"{name} -> {outcome.task.output}")
            for warning in (*outcome.warnings, *(note for note in outcome.notes if note not in self._said)):
                self._say(f"warning: {name}: {warning}")
            self._said.update(outcome.notes)
        if outcome.explanation:
            self._say(f"what was done to {name}:")
            print_paragraphs(outcome.explanation)
        if problem:
            self._say(f"error: {problem}")
