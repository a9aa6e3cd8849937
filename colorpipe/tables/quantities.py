"""A table's columns as code values, XYZ or CIELAB, on the scale that the table gives them."""

import re
from collections.abc import Sequence

import numpy as np

from ..utilities.planes import Array
from . import units
from .table import Table

MEASURED_KINDS = {"xyz": "xyz", "lab": "lab", "lch": "lab", "xyy": "xyz"}  # and what each is read as
_HEX_COLOUR = re.compile(r"(?:#|0x)?([0-9a-f]{6})|#([0-9a-f]{3})", re.IGNORECASE)
_MAY_BE_PERCENT = {"xyz": (0, 1, 2), "lab": (0,), "lch": (0,), "xyy": (2,)}
_BRIGHTEST_FRACTION = 2.5  # a fluorescent sample's X, Y or Z, where white has Y = 1


def hex_codes(table: Table, column: int) -> Array:
    """From 0 to 255, a row for each colour."""
    codes = bytearray()
    for row, cell in enumerate(table.rows.column(column)):
        if not (found := _HEX_COLOUR.fullmatch(cell.lstrip("'"))):
            hint = ", or a spreadsheet may take it for a number" if re.fullmatch(r"[\d.,E+]+", cell) else ""
            raise table.fault(f"'{cell[:40]}' is not a hex colour; write #rrggbb{hint}", row, column)
        codes += bytes.fromhex(found[1] or "".join(2 * digit for digit in found[2]))
    return np.array(codes, np.float64).reshape(-1, 3)


def in_percent(table: Table, columns: Sequence[int], *, by_default: bool = False) -> bool:
    """Whether cells, headings or units say so. Unless it holds `by_default`, they must say so of every number."""
    unmarked = [index for index in columns if not units.is_percent(table.unit_of(index))]
    is_said = len(unmarked) < len(columns)
    if not is_said and table.rows.have("%"):
        is_said = any(cell.endswith("%") for index in columns for cell in table.rows.column(index))
    for index in unmarked if is_said and not by_default else ():
        for row, cell in enumerate(table.rows.column(index)):
            if not cell.endswith("%") and re.search("[1-9]", cell):
                raise table.fault(f"'{cell[:40]}' has no %, but others have; give it to all or to none", row, index)
    return is_said


def stated_scale(table: Table, columns: Sequence[int]) -> float | None:
    """The top of the range in the columns' headings or units."""
    scales = {units.full_scale(table.unit_of(index)) for index in columns} - {None}
    if len(scales) > 1:
        raise table.fault("its headings give the channels different ranges; use one for all")
    return scales.pop() if scales else None


def _refuse_first(table: Table, wrong: Array, problem: str) -> None:
    if wrong.any():
        raise table.fault(problem, int(wrong.argmax()))


def _from_lch(table: Table, values: Array) -> Array:
    lightness, chroma, hue = values.T
    _refuse_first(table, (chroma < 0) | (np.abs(hue) > 360), "C* must be 0 or more, and h an angle up to 360 degrees")
    if lightness.max() <= 1 or (0 < chroma.max() < 0.4 and np.ptp(hue) and table.rows.have("%")):
        raise table.fault("its L, C and h are too small for CIELAB's, whose L* runs to 100; OKLCH is not read")
    return np.stack([lightness, chroma * np.cos(np.radians(hue)), chroma * np.sin(np.radians(hue))], axis=1)


def _from_xyy(table: Table, values: Array) -> Array:
    x, y, luminance = values.T
    is_possible = (x >= 0) & (y >= 1e-6) & (x <= 1.01 - y) & (np.abs(luminance) < 1e12)
    _refuse_first(table, ~is_possible & (luminance != 0), "x and y must be chromaticities, such as 0.3127 and 0.3290")
    x, y = np.where(is_possible, x, 1 / 3), np.where(is_possible, y, 1 / 3)  # instruments give black none
    return np.stack([x * luminance / y, luminance, (1 - x - y) * luminance / y], axis=1)


def _has_white_at_one(table: Table, xyz: Array, luminance_column: int) -> bool:
    """By the heading, or by the lightness beside it."""
    if np.abs(xyz).max() > _BRIGHTEST_FRACTION:
        return False
    if units.full_scale(table.unit_of(luminance_column)) == 1:
        return True
    lightness = table.lightness_of(row := int(xyz[:, 1].argmax()))
    return lightness is not None and xyz[row, 1] > 0.009 and abs(116 * xyz[row, 1] ** (1 / 3) - 16 - lightness) < 5


def measurements(table: Table, kind: str, columns: Sequence[int]) -> Array:
    """One of MEASURED_KINDS as XYZ or CIELAB, a row for each colour."""
    values = table.numbers(columns, percent=[columns[place] for place in _MAY_BE_PERCENT[kind]])
    if MEASURED_KINDS[kind] == "lab":
        return _from_lch(table, values) if kind == "lch" else values
    xyz = _from_xyy(table, values) if kind == "xyy" else values
    return 100 * xyz if _has_white_at_one(table, xyz, columns[2 if kind == "xyy" else 1]) else xyz


def in_candelas(table: Table, columns: Sequence[int]) -> bool:
    """Whether measurements say that they are in cd/m²."""
    names = (units.split_heading(table.columns[index])[0].lower() for index in columns)
    return "lv" in names or any(units.is_luminance(table.unit_of(index)) for index in columns)
