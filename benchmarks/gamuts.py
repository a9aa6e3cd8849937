"""Gamut mapping from sRGB to printers, beside Little CMS, and between screens, beside a per-channel clip.

python benchmarks/gamuts.py PRINTER.icc...
"""

import sys
import time
from pathlib import Path

from print_measures import Printer
from screen_measures import PAIRS, Pair

from colorpipe import Pipeline, load_profile
from colorpipe.devices.named import DEVICES
from colorpipe.profile.record import with_encoding


def between_screens(source, destination):
    """As for files with those tags, seen in one room."""
    return Pipeline(*(with_encoding(load_profile("srgb"), DEVICES[name]) for name in (source, destination)))


def printer_row(path):
    start = time.perf_counter()
    convert = Pipeline("srgb", path)
    seconds = time.perf_counter() - start
    printer = Printer(path)
    ours, relative, perceptual = map(printer.measures, (convert, printer.relative, printer.perceptual))

    def beside(measure, form):
        return " / ".join(format(each[measure], form) for each in (ours, relative, perceptual))

    return {
        "Printer": Path(path).stem,
        "Grey's chroma": beside("grey", ".1f"),
        "Vivid chroma": f"{printer.against_peers(convert)['chroma']:.2f}",
        "Hue shift, degrees": beside("hue", ".1f"),
        "Bend": beside("bend", ".2f"),
        "Gradations lost": beside("flat", ".1%"),
        "Ink, %": beside("ink", ".0f") if printer.icc[16:20] == b"CMYK" else "",
        "Set-up, s": f"{seconds:.2f}",
    }


def screen_row(source, destination):
    """None where the source fits."""
    pair = Pair(source, destination)
    convert = between_screens(source, destination)
    if not (shifts := pair.hue_shifts(convert)):
        return None
    return {
        "From": source,
        "To": destination,
        "Worst jump": f"{pair.worst_jump(convert):.2f}",
        "Worst corner": f"{pair.corner_chromas(convert).min():.2f}",
        "Hue shift, degrees": f"{shifts[0]:.1f} / {shifts[1]:.1f}",
        "L* of yellow": f"{pair.yellow_lightness(convert):.1f}",
    }


def print_table(rows):
    if rows:
        lines = [rows[0], ["---"] * len(rows[0]), *(row.values() for row in rows)]
        print(*(f"| {' | '.join(line)} |" for line in lines), "", sep="\n")


if __name__ == "__main__":
    print_table([printer_row(path) for path in sys.argv[1:]])
    print_table([row for pair in PAIRS if (row := screen_row(*pair))])
