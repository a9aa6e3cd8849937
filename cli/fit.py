"""colorpipe profile fit"""

from pathlib import Path
from typing import Any

import click

from colorpipe.errors import UsageError
from colorpipe.utilities.files import write_whole
from colorpipe.utilities.protection import note_input
from colorpipe.utilities.text import printable

from .printing import print_columns, print_json, say
from .shared import Names, debug_option, examples, json_option

_FILE = click.Path(path_type=Path, readable=False)


def _check_outputs(measurements: Path, output: Path, icc: Path | None) -> None:
    from colorpipe.output.replacing import ICC_PROFILE, YAML_PROFILE, refuse_other_kind

    if "-" in (str(output), str(icc)):
        raise UsageError("a profile is written to a file, not to standard output; name one, such as my.yaml")
    if output.suffix.lower() in (".icc", ".icm"):
        raise UsageError(f"{output}: -o names the YAML profile; for an ICC file too, add --icc {output}")
    if icc and icc.resolve() == output.resolve():
        raise UsageError(f"{output}: is named by both -o and --icc; give each its own name")
    note_input(measurements)
    refuse_other_kind(output, YAML_PROFILE)
    if icc:
        refuse_other_kind(icc, ICC_PROFILE)


def _print_report(report: dict[str, Any]) -> None:
    def errors(key: str) -> str:
        return f"mean {report[key]['mean']:.2f}, max {report[key]['max']:.2f} dE00"

    rows = [
        ("Kind", f"{report['kind']} ({report['kind_from']})"),
        ("Patches", f"{report['patches']}, code values 0 to {report['code_max']:g}"),
        ("Model", report["model"]),
        ("White", "x {:.4f}, y {:.4f}".format(*report["white"])),
    ]
    if report["kind"] != "display":
        rows.insert(1, ("Medium", f"{report['medium']} ({report['medium_from']})"))
    if report["clear_film"]:
        rows.append(("Clear film", f"passes {report['clear_film']:.0%} of the light, and is taken as white"))
    if report["luminance"]:
        rows.append(("Luminance", f"{report['luminance']:.4g} cd/m², black {report['black']:.3g}"))
    print_columns([*rows, ("Cross-validated", errors("cross_validated")), ("Fitted", errors("fitted"))])
    click.echo("\nWorst patches, each predicted without it:")
    worst = [
        (patch["line"], patch["name"], " ".join(f"{code:g}" for code in patch["rgb"]), f"{patch['error']:.2f}")
        for patch in report["worst"]
    ]
    print_columns([("line", "name", "R G B", "dE00"), *worst], indent="  ")


@click.command(
    epilog=examples(
        "profile fit monitor.ti3 -o monitor.yaml",
        "profile fit chart.csv --code-max 65535 --kind scanner -o scanner.yaml --icc scanner.icc",
        "profile fit it8.ti3 --kind scanner --medium slide -o film-scanner.yaml",
    )
)
@click.argument("measurements", type=_FILE)
@click.option("-o", "--output", type=_FILE, metavar="FILE", required=True, help="The YAML profile to write.")
@click.option("--icc", type=_FILE, metavar="FILE", help="Also write an ICC profile.")
@click.option(
    "--code-max", type=float, metavar="N", help="The largest possible code value.  [default: CGATS 100, CSV 255]"
)
@click.option(
    "--kind",
    type=Names(("display", "camera", "scanner")),
    help="What was measured.  [default: the file decides]",
)
@click.option(
    "--medium",
    type=Names(("print", "slide")),
    help="What the chart, and so what you scan, is.  [default: slide if the file says so, else print]",
)
@click.option(
    "--white", metavar="WHITE", help="The white of Lab, or of a chart's XYZ.  [default: the file's, else D50]"
)
@json_option
@debug_option
def fit(
    measurements: Path,
    output: Path,
    icc: Path | None,
    code_max: float | None,
    kind: str | None,
    medium: str | None,
    white: str | None,
    as_json: bool,
) -> None:
    """Make a profile of a display, camera or scanner from measurements.

    MEASUREMENTS is a CGATS (.ti3) or CSV file with columns R,G,B and X,Y,Z or L,a,b; - is standard input.
    """
    from colorpipe.fitting import fit_profile, icc_bytes, read_patches, yaml_text

    _check_outputs(measurements, output, icc)
    result = fit_profile(read_patches(measurements, code_max=code_max, kind=kind, white=white, medium=medium))
    if icc:
        write_whole(icc, icc_bytes(result))
    write_whole(output, yaml_text(result).encode())
    report = result.as_dict()
    if as_json:
        print_json(report | {"output": printable(output), "icc": icc and printable(icc)})
    else:
        _print_report(report)
    say(f"wrote {output}" + (f" and {icc}" if icc else ""))
