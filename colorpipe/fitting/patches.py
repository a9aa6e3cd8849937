"""A table of measurements to patches that a device can be fitted to."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..colorimetry.cie import D50_XY, Chromaticity, lab_to_xyz, xy_to_xyz, xyz_to_xy
from ..errors import FileError, UsageError
from ..profile import values
from ..tables import Table, read_table
from ..utilities.planes import Array

FEWEST_PATCHES = 10
PRINTER_ADVICE = "make an ICC profile with a printer profiler, such as ArgyllCMS's colprof, and use that as the profile"
_NAME_COLUMNS = ("sample_name", "sample_loc", "sample_id", "sampleid", "name", "patch", "id")
_ROUNDING = 1e-4  # of code values, as a share of the largest


@dataclass(frozen=True)
class Patches:
    table: Table
    kind: str
    kind_from: str
    code_max: float
    code: Array  # planes, 0 to 1
    xyz: Array  # planes; Y is 1 for a display's white or brightest patch, or for a perfect reflector
    unit: float | None  # the cd/m² of Y = 1, where a display's file tells
    chart_white: Chromaticity

    @property
    def is_display(self) -> bool:
        return self.kind == "display"

    def name_of(self, row: int) -> str:
        headings = [heading.lower() for heading in self.table.columns]
        return next((self.table.rows[row][headings.index(name)] for name in _NAME_COLUMNS if name in headings), "")


def is_white(code: Array) -> Array:
    return code.min(axis=0) >= 1 - _ROUNDING


def is_black(code: Array) -> Array:
    return code.max(axis=0) <= _ROUNDING


def _refuse(table: Table, problem: str) -> FileError:
    return FileError(f"{table.name}: {problem}")


def _columns(table: Table) -> tuple[list[int], list[int], bool]:
    """Those of the code values, those of the colours, and whether the colours are CIELAB."""
    rgb, xyz = table.find("rgb"), table.find("xyz")
    if table.keywords.get("DEVICE_CLASS", "").upper() == "OUTPUT" or (not rgb and table.find("cmyk")):
        raise _refuse(table, f"holds a printer's data, and inks do not add as lights do; {PRINTER_ADVICE}")
    colours = xyz or table.find("lab")
    if not rgb or not colours:
        missing = "X,Y,Z or L,a,b" if rgb else "R,G,B"
        raise _refuse(table, f"has no columns {missing}; its header is: {', '.join(table.columns)[:100]}")
    return rgb, colours, not xyz


def _code_max(table: Table, rgb: Array, given: float | None) -> float:
    largest, ask = float(rgb.max()), "give the largest possible code value with --code-max"
    # Some instruments' software writes CGATS in 8-bit codes; a little over 100 could be either.
    limit = given or (100.0 if table.is_cgats and largest < 130 else 255.0)
    outside = (rgb > limit * (1 + _ROUNDING)) | (rgb < -0.01 * limit)
    if outside.any():
        row = int(outside.any(axis=1).argmax())
        value = rgb[row][outside[row]][0]
        problem = f"line {table.line_of(row)}: the code value {value:g} is outside 0 to {limit:g}"
        raise _refuse(table, problem if value < 0 else f"{problem}; {ask}")
    if largest <= limit / 50 or (given is None and limit == 255 and largest <= 100):
        raise _refuse(table, f"code values reach only {largest:g} of {limit:g}; {ask}")
    return limit


def _kind(table: Table, code: Array) -> tuple[str, str]:
    stated = table.keywords.get("DEVICE_CLASS", "").upper()
    if stated in ("DISPLAY", "INPUT", "EMISINPUT"):
        return "display" if stated == "DISPLAY" else "camera", f"DEVICE_CLASS is {stated}"
    lit = code > _ROUNDING
    if lit[:, lit.sum(axis=0) == 1].any(axis=1).all():
        return "display", "inferred from patches of pure red, green and blue"
    # Code values that are sent to a device are often at the ends of their range; those read from one are not.
    if (~lit | (code >= 1 - _ROUNDING)).any(axis=0).mean() > 1 / 3:
        return "display", "inferred from the many code values at the ends of their range"
    return "camera", "inferred from the lack of pure primaries; --kind overrides"


def _keyword_xyz(table: Table, keyword: str) -> Array | None:
    if keyword not in table.keywords:
        return None
    try:
        numbers = [values.number(part, 1e-6, 1e9) for part in table.keywords[keyword].split()]
        if len(numbers) == 3:
            return np.array(numbers)
    except ValueError:
        pass
    raise _refuse(table, f"{keyword} is '{table.keywords[keyword][:60]}'; it must be X, Y and Z, all above 0")


def _chart_white(table: Table, given: str | None) -> Chromaticity:
    if given is not None:
        try:
            return values.white(given.strip("[] "))
        except ValueError as error:
            raise UsageError(f"--white: {error}") from error
    if (measured := _keyword_xyz(table, "ILLUMINANT_WHITE_POINT_XYZ")) is not None:
        return xyz_to_xy(measured)
    for keyword in ("ILLUMINANT", "ILLUMINATION_NAME"):
        if keyword in table.keywords:
            try:
                return values.white(table.keywords[keyword])
            except ValueError as error:
                raise _refuse(table, f"{keyword}: {error}, with --white") from error
    return D50_XY


def _display_unit(table: Table, top: float, is_lab: bool) -> float | None:
    """The luminance of the patch whose Y in the file is `top`."""
    normalized = table.keywords.get("NORMALIZED_TO_Y_100", "").upper()
    stated = _keyword_xyz(table, "LUMINANCE_XYZ_CDM2")
    if normalized == "NO":
        return top
    if stated is not None:
        return float(stated[1]) * (top / 100 if normalized == "YES" else 1)
    is_relative = is_lab or normalized == "YES" or abs(top - 100) < 0.5 or top < 1.05
    return None if is_relative else top


def _flatness(planes: Array) -> float:
    """0 where all points lie in one plane through black."""
    strengths = np.linalg.svd(planes, compute_uv=False)
    return float(strengths[2] / strengths[0])


def _check_spread(table: Table, code: Array, xyz: Array, is_display: bool) -> None:
    if _flatness(code) < 1e-3 or _flatness(xyz) < 1e-2:
        raise _refuse(table, "the patches are all greys, or mixtures of two colours; add reds, greens and blues")
    if is_display and not ((code > 0.1) & (code < 0.9)).any(axis=1).all():
        raise _refuse(table, "a channel has no mid-tones, so its curve is unknown; add a ramp of greys")


def read_patches(
    path: Path, *, code_max: float | None = None, kind: str | None = None, white: str | None = None
) -> Patches:
    """Read and check measurements. What is not given is taken from the file."""
    if code_max is not None and not 0 < code_max < math.inf:
        raise UsageError(f"--code-max must be a number above 0, such as 255 or 65535, not {code_max:g}")
    table = read_table(path)
    rgb_columns, colour_columns, is_lab = _columns(table)
    rgb, colours = table.numbers(rgb_columns), table.numbers(colour_columns)
    if (distinct := len(np.unique(rgb, axis=0))) < FEWEST_PATCHES:
        raise _refuse(table, f"too few different patches ({distinct}); a fit needs at least {FEWEST_PATCHES}")
    code_max = _code_max(table, rgb, code_max)
    code = (rgb.T / code_max).clip(0, 1)
    kind, kind_from = (kind, "as given") if kind else _kind(table, code)
    is_display = kind == "display"
    if is_display and white is not None:
        raise UsageError("--white is the light on a chart; a display's white comes from its measurements")
    if is_display and code.max() < 0.75:
        raise _refuse(table, f"code values reach only {rgb.max():g} of {code_max:g}; measure white or set --code-max")

    chart_white = D50_XY if is_display else _chart_white(table, white)
    xyz = lab_to_xyz(colours.T.clip(-1e9, 1e9), xy_to_xyz(chart_white)) * 100 if is_lab else colours.T
    # Noise can take a black a little below zero.
    impossible = (xyz.min(axis=0) < -0.02 * np.median(xyz.max(axis=0)).clip(0)) | (xyz.max(axis=0) > 1e9)
    if impossible.any():
        raise _refuse(table, f"line {table.line_of(int(impossible.argmax()))}: no light has that colour; correct it")
    top = float(xyz[1, is_white(code)].mean() if is_display and is_white(code).any() else xyz[1].max())
    if top < 1e-6:
        raise _refuse(table, "the brightest patch has no light; check the columns")
    _check_spread(table, code, xyz, is_display)
    if is_display:
        return Patches(table, kind, kind_from, code_max, code, xyz / top, _display_unit(table, top, is_lab), D50_XY)
    if top > 200:
        raise _refuse(table, f"Y reaches {top:g}; scale a chart's XYZ so that a perfect white has Y = 100")
    return Patches(table, kind, kind_from, code_max, code, xyz / (100 if top > 2 else 1), None, chart_white)
