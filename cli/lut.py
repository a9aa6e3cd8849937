"""colorpipe lut"""

from pathlib import Path

import click

from colorpipe.options import method_in_words, without_picture
from colorpipe.utilities.text import printable

from .shared import Transform, examples, model_option, profile_option, transform_options


@click.command(
    epilog=examples("lut --from tv --to cinema -o tv-to-cinema.cube", "lut --from scene --to srgb -o view.clf")
)
@profile_option("--from", "source", "Where the input is seen.", required=True)
@profile_option("--to", "destination", "Where the output will be seen.", required=True)
@click.option("-o", "--output", required=True, type=click.Path(path_type=Path), help="A .cube, .clf, .icc or .png.")
@click.option("--size", type=click.IntRange(min=2), help="Nodes a side.  [default: 65; Hald 64; from CMYK 25]")
@model_option
@transform_options
def lut(source: str, destination: str, output: Path, size: int | None, transform: Transform) -> None:
    """Write the transform as a LUT for other programs.

    The extension chooses .cube, CLF, an ICC device link or a Hald PNG.
    """
    import numpy as np

    from colorpipe.engine.export import export
    from colorpipe.output.replacing import DEVICE_LINK, refuse_other_kind
    from colorpipe.pipeline import Steps
    from colorpipe.planning import Plan
    from colorpipe.utilities.files import write_whole
    from colorpipe.utilities.machine import usable_cores
    from colorpipe.utilities.protection import refuse_overwriting

    options = without_picture(transform.options)
    steps = Steps(Plan(transform.source(source).without_file(), transform.destination(destination), options))
    refuse_overwriting(output)
    if output.suffix.lower() in DEVICE_LINK.extensions:
        refuse_other_kind(output, DEVICE_LINK)
    title = f"{Path(source).name} to {Path(destination).name} (colorpipe, {method_in_words(transform.options)})"
    data, size, errors = export(steps, output.suffix.lower().lstrip("."), size, title, usable_cores())
    write_whole(output, data)
    click.echo(
        f"{printable(output)}: {size} nodes a side; error against the exact path, dE00: mean {errors.mean():.3f}, "
        f"99.9th percentile {np.percentile(errors, 99.9):.2f}, max {errors.max():.2f}"
    )
