"""colorpipe render"""

from __future__ import annotations

import sys
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from colorpipe.errors import UsageError
from colorpipe.utilities.text import printable

from .printing import say
from .progress import Progress
from .shared import (
    DEBUG,
    Transform,
    examples,
    from_option,
    gate,
    model_option,
    profile_option,
    reading_options,
    transform_options,
)

if TYPE_CHECKING:
    from colorpipe.batch.job import Outcome
    from colorpipe.batch.report import Tally


@click.command(
    epilog=examples(
        "render scan.tif --from print --to slide -o slide.tif",
        "render photo.jpg --to hdr-pq -o photo-hdr.png",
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
@click.option("--strip", is_flag=True, help="Drop EXIF, XMP and resolution; colour tags stay.")
@reading_options
@click.option("--format", "extension", metavar="EXT", help="Of the outputs.  [default: by -o, else each input's]")
@click.option("-r", "--recursive", is_flag=True, help="Take subfolders too, and mirror them in the output.")
@click.option(
    "-j", "--jobs", type=click.IntRange(1, 1024), metavar="N", help="Cores to use.  [default: all, as memory allows]"
)
@click.option("--skip-existing", is_flag=True, help="Leave outputs that exist, to resume a batch.")
@click.option("--shard", metavar="I/N", help="Render the Ith of N parts of the batch, from 1.")
@click.option("--cluster", metavar="ADDRESS", help="Render on this Dask scheduler's workers.")
@click.option("--report", metavar="FILE.json", help="Write what was done to each file, and what was lost.")
@click.option("--max-out-of-gamut", **gate("PERCENT"), help="Fail if more of a file's pixels are out of gamut.")
@click.option("-n", "--dry-run", is_flag=True, help="List what would be written, and stop.")
@click.option("-q", "--quiet", is_flag=True, help="Print errors only.")
def render(
    inputs: tuple[str, ...],
    source: str | None,
    destination: str,
    output: str,
    transform: Transform,
    extension: str | None,
    recursive: bool,
    jobs: int | None,
    skip_existing: bool,
    shard: str | None,
    cluster: str | None,
    report: str | None,
    max_out_of_gamut: float | None,
    dry_run: bool,
    quiet: bool,
    **encoding: Any,
) -> None:
    """Convert images from one viewing condition to another.

    An INPUT is a file, a folder, a pattern, or - for standard input.
    """
    from colorpipe.batch import tasks as planning
    from colorpipe.batch.cluster import run_on_cluster
    from colorpipe.batch.job import Job
    from colorpipe.batch.local import run_locally
    from colorpipe.batch.report import Tally
    from colorpipe.render import Recipe

    recipe = Recipe(transform.destination(destination), transform.source(source), transform.options, **encoding)
    profiles = [str(path) for path in (source, destination, *transform.device_files) if path]
    tasks, is_batch = planning.plan_tasks(
        inputs,
        output,
        extension=extension,
        recursive=recursive,
        resumes=skip_existing,
        also_read=profiles,
        also_written=[report] if report else [],
    )
    for task in {task.extension: task for task in tasks}.values():
        recipe.encoding(task.extension, task.output)
    tasks = planning.shard(tasks, shard) if shard else tasks
    if output == "-" and sys.stdout.isatty():
        raise UsageError("-o -: standard output is a terminal; redirect it to a file or a pipe")
    if cluster and "-" in (*inputs, output):
        raise UsageError("--cluster needs files on shared storage, not standard input or output")
    is_debugging = bool(click.get_current_context().meta.get(DEBUG))
    job = Job(recipe, skip_existing, measures=bool(report) or max_out_of_gamut is not None, debug=is_debugging)
    if dry_run:
        for task in tasks:
            click.echo(printable(f"{task.input} -> {task.output}") + (" (exists)" if job.is_done(task) else ""))
        return
    tally = Tally(max_out_of_gamut, keeps_files=bool(report))
    with Progress(len(tasks), quiet=quiet) as progress:
        if cluster:
            outcomes = run_on_cluster(job, tasks, cluster, progress.advance)
        else:
            outcomes = run_locally(job, tasks, jobs, progress.advance)
        with closing(outcomes):
            is_wrong_call = _follow(outcomes, tally, progress, quiet=quiet, lists_files=is_batch)
    if report:
        tally.write(Path(report))
    if is_batch and not quiet:
        say(tally.summary())
    if tally.has_failed:
        sys.exit(2 if is_wrong_call and not is_batch else 1)


def _follow(outcomes: Iterable[Outcome], tally: Tally, progress: Progress, *, quiet: bool, lists_files: bool) -> bool:
    """Say how each file went. Returns whether one failed because of the call and not of the file."""
    said: set[str] = set()
    is_wrong_call = False
    for outcome in outcomes:
        name, is_wrong_call = outcome.task.input, is_wrong_call or outcome.is_wrong_call
        if not quiet:
            if lists_files and not progress.on_terminal and outcome.status == "rendered":
                progress.say(f"{name} -> {outcome.task.output}")
            for warning in (*outcome.warnings, *(note for note in outcome.notes if note not in said)):
                progress.say(f"warning: {name}: {warning}")
            said.update(outcome.notes)
        if problem := tally.add(outcome):
            progress.say(f"error: {problem}")
    return is_wrong_call
