"""colorpipe render"""

from pathlib import Path
from typing import Any

import click

from .printing import say
from .shared import Transform, examples, from_option, model_option, profile_option, reading_options, transform_options


@click.command(
    epilog=examples(
        "render scan.tif --from print --to slide -o slide.tif",
        "render photo.jpg --to hdr-pq -o photo-hdr.png",
    )
)
@click.argument("input", type=click.Path(path_type=Path))
@from_option
@profile_option("--to", "destination", "Where the output will be seen.", required=True)
@click.option("-o", "--output", required=True, type=click.Path(path_type=Path), help="The file to write.")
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
@click.option("--exact", is_flag=True, help="Evaluate the models at every pixel; use no look-up table.")
@click.option("--strip", is_flag=True, help="Drop EXIF, XMP and resolution; colour tags stay.")
@reading_options
def render(input: Path, source: str | None, destination: str, output: Path, transform: Transform, **rest: Any) -> None:
    """Convert images from one viewing condition to another."""
    from colorpipe.render import Recipe, render_path
    from colorpipe.threads import usable_cores

    recipe = Recipe(transform.destination(destination), transform.source(source), transform.options, **rest)
    done = render_path(input, output, recipe, usable_cores())
    for warning in (*done.warnings, *done.source.notes):
        say(f"warning: {input}: {warning}")
