"""Colours from the columns of a table."""

import contextlib
import logging
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..errors import FileError, UsageError
from ..measure.spectra import Spectra, illuminant_of
from ..profile.record import Profile
from ..profile.values import white
from ..tables import Table
from . import COLUMN_KINDS, USUAL_CODE_MAX
from .colours import Colours, first_out_of_range, from_numbers

log = logging.getLogger("colorpipe")
_CHANNELS = {"gray": 1, "rgb": 3, "cmyk": 4}
_CGATS_CODE_MAX = 100.0
_NAME_COLUMNS = ("sample_name", "name", "label", "patch", "sample", "sample_id", "sampleid", "id")
# Fluorescent samples reflect more than white does, and noise takes dark ones a little below zero.
_REFLECTANCE_RANGE = (-0.05, 2.5)
_LEAST_COVERAGE = (420, 680)  # nm


def _names(table: Table) -> list[str]:
    headers = [header.strip().lower() for header in table.columns]
    column = next((headers.index(name) for name in _NAME_COLUMNS if name in headers), None)
    return [(column is not None and row[column]) or str(number) for number, row in enumerate(table.rows, 1)]


def _columns(table: Table, kind: str) -> Sequence[int] | None:
    if kind != "spectral":
        return table.find(kind)
    found = table.spectral()
    return found[0] if found else None


def _choose_kind(table: Table, wanted: str | None, source: Profile) -> tuple[str, list[str]]:
    """The kind of column to read, and the others that the table has."""
    present = [kind for kind in COLUMN_KINDS if _columns(table, kind) is not None]
    if not present:
        raise FileError(
            f"{table.name}: no colour columns; its header needs R,G,B or X,Y,Z or L,a,b, "
            "or a wavelength over each column (transpose a table with one wavelength a row)"
        )
    if wanted and wanted not in present:
        raise FileError(f"{table.name}: no {wanted} columns; it has {', '.join(present)}")
    channels = source.device.channels
    usable = [kind for kind in ([wanted] if wanted else present) if _CHANNELS.get(kind, channels) == channels]
    if not usable:
        raise UsageError(
            f"{table.name}: its code values are {wanted or present[0]}, but those of {source.device.name} are not; "
            "name their device with --from or --assume"
        )
    return usable[0], [kind for kind in present if kind != usable[0]]


def _full_reflectance(table: Table, largest: float) -> float:
    stated = table.keywords.get("SPECTRAL_NORM")
    if stated is None:
        return 100.0 if largest > _REFLECTANCE_RANGE[1] else 1.0
    try:
        if 0 < (norm := float(stated.replace(",", "."))) < np.inf:
            return norm
    except ValueError:
        pass
    raise FileError(f"{table.name}: SPECTRAL_NORM is '{stated}'; it must be a number above 0, such as 1 or 100")


def _from_spectra(table: Table, source: Profile) -> Colours:
    if table.keywords.get("DEVICE_CLASS", "").upper() == "DISPLAY":
        raise FileError(f"{table.name}: a display's spectra are light and not reflectance; use its XYZ columns")
    found = table.spectral()
    assert found is not None
    columns, wavelengths = found[0], np.array(found[1])
    if wavelengths[0] > _LEAST_COVERAGE[0] or wavelengths[-1] < _LEAST_COVERAGE[1]:
        raise FileError(
            f"{table.name}: its spectra run from {wavelengths[0]:g} to {wavelengths[-1]:g} nm; "
            f"a colour needs at least {_LEAST_COVERAGE[0]} to {_LEAST_COVERAGE[1]}"
        )
    values = table.numbers(columns)
    full = _full_reflectance(table, float(values.max()))
    rows, bands = np.nonzero(~((values >= full * _REFLECTANCE_RANGE[0]) & (values <= full * _REFLECTANCE_RANGE[1])))
    if rows.size:
        raise FileError(
            f"{table.name}: line {table.line_of(int(rows[0]))}: {values[rows[0], bands[0]]:g} at "
            f"{wavelengths[bands[0]]:g} nm is not a reflectance from 0 to {full:g}"
        )
    spectra, illuminant = Spectra(wavelengths, values / full), illuminant_of(source.white)
    scale = "in percent" if full == 100 else f"from 0 to {full:g}"
    note = f"{table.name}: read as reflectance {scale}, lit by {illuminant.name}"
    return Colours(_names(table), spectra.lit_by(illuminant, source.white), spectra=spectra, notes=(note,))


def _refuse_thousands(table: Table, columns: Sequence[int]) -> None:
    for number, row in enumerate(table.rows):
        if cell := next((row[i] for i in columns if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", row[i])), None):
            problem = f"'{cell}' is ambiguous for so large a --code-max; leave out thousands separators"
            raise FileError(f"{table.name}: line {table.line_of(number)}: {problem}")


def _warn_of_other_white(table: Table, source: Profile) -> None:
    """Prints and charts are measured under D50 unless they say otherwise (ISO 13655)."""
    is_reflective = table.keywords.get("DEVICE_CLASS", "").upper() in ("OUTPUT", "INPUT")
    name = table.keywords.get("ILLUMINANT") or table.keywords.get("ILLUMINATION_NAME") or ("D50" * is_reflective)
    with contextlib.suppress(ValueError):
        if name and not np.allclose(white(name), source.white, rtol=0, atol=1e-3):
            log.warning(
                "%s: measured under %s, but %s has another white; use --from print, and --set from.white=%s",
                *(table.name, name, source.name, name),
            )


def table_colours(table: Table, source: Profile, wanted: str | None, code_max: float | None) -> Colours:
    """`wanted` is one of COLUMN_KINDS. Without a `code_max`, the table's format decides."""
    kind, others = _choose_kind(table, wanted, source)
    if kind == "spectral":
        colours = _from_spectra(table, source)
    else:
        code_max = code_max or (_CGATS_CODE_MAX if table.is_cgats else USUAL_CODE_MAX)
        values = table.numbers(_columns(table, kind) or ())
        if fault := first_out_of_range(kind, values, code_max):
            raise FileError(f"{table.name}: line {table.line_of(fault[0])}: {fault[1]}")
        if kind in _CHANNELS and code_max >= 1000 > values.max():
            _refuse_thousands(table, _columns(table, kind) or ())
        colours = from_numbers(_names(table), kind, values, source, code_max)
        if kind in ("xyz", "lab"):
            _warn_of_other_white(table, source)
    if others and not wanted:
        note = f"{table.name}: using its {kind} columns; it also has {', '.join(others)}, which --columns chooses"
        return replace(colours, notes=(note, *colours.notes))
    return colours
