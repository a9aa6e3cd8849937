"""A table of measurements to patches that a device can be fitted to."""

import logging
import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..colorimetry.cie import D50_XY, Chromaticity, lab_to_xyz, xy_to_xyz, xyz_to_xy
from ..colorimetry.whites import white_name
from ..errors import UsageError
from ..profile import values
from ..tables import Table, read_table
from ..tables.quantities import MEASURED_KINDS, hex_codes, in_candelas, in_percent, measurements, stated_scale
from ..tables.stated import TEN_DEGREES, stated_lighting
from ..utilities.planes import Array
from .slides import says_slide

log = logging.getLogger("colorpipe")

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
    xyz: Array  # planes; Y is 1 for a display's white or brightest patch, a perfect reflector, or no film at all
    unit: float | None  # the cd/m² of Y = 1, where a display's file tells
    chart_white: Chromaticity
    medium: str
    medium_from: str

    @property
    def is_display(self) -> bool:
        return self.kind == "display"

    def name_of(self, row: int) -> str:
        column = self.table.name_column(_NAME_COLUMNS)
        return "" if column is None else self.table.rows[row][column]


def is_white(code: Array) -> Array:
    return code.min(axis=0) >= 1 - _ROUNDING


def is_black(code: Array) -> Array:
    return code.max(axis=0) <= _ROUNDING


def _columns(table: Table, white: str | None) -> tuple[list[int], list[int], str]:
    """Those of the code values, those of the colours, and the colours' kind."""
    rgb = table.find("rgb")
    if table.keywords.get("DEVICE_CLASS", "").upper() == "OUTPUT" or (not rgb and table.find("cmyk")):
        raise table.fault(f"holds a printer's data, and inks do not add as lights do; {PRINTER_ADVICE}")
    rgb = rgb or table.find("hex")
    for kind in MEASURED_KINDS:
        if rgb and (colours := table.find(kind, white)):
            return rgb, colours, kind
    missing = "X,Y,Z or L,a,b (or L,C,h or x,y,Y)" if rgb else "R,G,B"
    raise table.fault(f"has no columns {missing}; its header is: {', '.join(table.columns)[:100]}")


def _code_values(table: Table, columns: list[int], given: float | None) -> tuple[Array, float | None]:
    """With the largest that they could be, where the table or the user says."""
    if len(columns) == 1:
        return hex_codes(table, columns[0]), 255.0
    rgb = table.numbers(columns, percent=columns)
    return rgb, 100.0 if in_percent(table, columns) else given or stated_scale(table, columns)


def _code_max(table: Table, rgb: Array, given: float | None) -> float:
    largest, ask = float(rgb.max()), "give the largest possible code value with --code-max"
    # Some instruments' software writes CGATS in 8-bit codes; a little over 100 could be either.
    limit = given or (100.0 if table.is_cgats and largest < 130 else 255.0)
    outside = (rgb > limit * (1 + _ROUNDING)) | (rgb < -0.01 * limit)
    if outside.any():
        row = int(outside.any(axis=1).argmax())
        value = rgb[row][outside[row]][0]
        problem = f"line {table.line_of(row)}: the code value {value:g} is outside 0 to {limit:g}"
        raise table.fault(problem if value < 0 else f"{problem}; {ask}")
    if largest <= limit / 50 or (given is None and limit == 255 and largest <= 100):
        raise table.fault(f"code values reach only {largest:g} of {limit:g}; {ask}")
    return limit


def _kind(table: Table, code: Array, medium: str | None) -> tuple[str, str]:
    stated = table.keywords.get("DEVICE_CLASS", "").upper()
    if stated in ("DISPLAY", "INPUT", "EMISINPUT"):
        return "display" if stated == "DISPLAY" else "camera", f"DEVICE_CLASS is {stated}"
    if medium:
        return "camera", f"inferred from --medium {medium}; --kind overrides"
    lit = code > _ROUNDING
    if lit[:, lit.sum(axis=0) == 1].any(axis=1).all():
        return "display", "inferred from patches of pure red, green and blue"
    # Code values that are sent to a device are often at the ends of their range; those read from one are not.
    if (~lit | (code >= 1 - _ROUNDING)).any(axis=0).mean() > 1 / 3:
        return "display", "inferred from the many code values at the ends of their range"
    return "camera", "inferred from the lack of pure primaries; --kind overrides"


def _medium(table: Table, kind: str, given: str | None) -> tuple[str, str]:
    if kind == "display":
        if given:
            raise UsageError(f"--medium is what a scanner's or camera's chart is made of; {table.name} is a display's")
        return "display", "a display was measured"
    words = says_slide(table)
    if given == "print" and words:
        log.warning("%s: it says %s, but is fitted as a print, as --medium asks", table.name, words)
    if given:
        return given, "as given"
    return ("slide", f"the file says {words}") if words else ("print", "assumed; --medium slide is for film")


def _keyword_xyz(table: Table, keyword: str) -> Array | None:
    if keyword not in table.keywords:
        return None
    try:
        numbers = [values.number(part, 1e-6, 1e9) for part in table.keywords[keyword].split()]
        if len(numbers) == 3:
            return np.array(numbers)
    except ValueError:
        pass
    raise table.fault(f"{keyword} is '{table.keywords[keyword][:60]}'; it must be X, Y and Z, all above 0")


def _given_white(given: str | None) -> Chromaticity | None:
    try:
        return None if given is None else values.white(given.strip("[] "))
    except ValueError as error:
        raise UsageError(f"--white: {error}") from error


def _stated_white(table: Table, names: tuple[str, ...]) -> Chromaticity:
    if len(names) > 1:
        raise table.fault(f"it names the whites {' and '.join(names)}; keep the rows of one, or give --white")
    try:
        return values.white(names[0]) if names else D50_XY
    except ValueError as error:
        raise table.fault(f"its illuminant: {error}, with --white") from error


def _white_of(
    table: Table, columns: list[int], given: Chromaticity | None, is_display: bool, is_lab: bool
) -> Chromaticity:
    """The light on a chart, or what a display's CIELAB is relative to."""
    stated = stated_lighting(table, columns)
    if stated.is_ten_degree:
        log.warning("%s: %s", table.name, TEN_DEGREES)
    if is_display and not is_lab:
        if given:
            raise UsageError("--white is the light on a chart; a display's white comes from its measurements")
        return D50_XY
    if not given and not is_display and (measured := _keyword_xyz(table, "ILLUMINANT_WHITE_POINT_XYZ")) is not None:
        return xyz_to_xy(measured)
    return given or _stated_white(table, stated.whites)


def _display_unit(table: Table, top: float, is_lab: bool, is_absolute: bool) -> float | None:
    """The luminance of the patch whose Y in the file is `top`."""
    normalized = table.keywords.get("NORMALIZED_TO_Y_100", "").upper()
    stated = _keyword_xyz(table, "LUMINANCE_XYZ_CDM2")
    if normalized == "NO" or (is_absolute and not is_lab):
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
        raise table.fault("the patches are all greys, or mixtures of two colours; add reds, greens and blues")
    if is_display and not ((code > 0.1) & (code < 0.9)).any(axis=1).all():
        raise table.fault("a channel has no mid-tones, so its curve is unknown; add a ramp of greys")


def read_patches(
    path: Path,
    *,
    code_max: float | None = None,
    kind: str | None = None,
    white: str | None = None,
    medium: str | None = None,
) -> Patches:
    """Read and check measurements. What is not given is taken from the file."""
    if code_max is not None and not 0 < code_max < math.inf:
        raise UsageError(f"--code-max must be a number above 0, such as 255 or 65535, not {code_max:g}")
    given_white, table = _given_white(white), read_table(path)
    rgb_columns, colour_columns, colour_kind = _columns(table, white_name(given_white or D50_XY))
    rgb, code_max = _code_values(table, rgb_columns, code_max)
    colours, is_lab = measurements(table, colour_kind, colour_columns), MEASURED_KINDS[colour_kind] == "lab"
    if (distinct := len(np.unique(rgb, axis=0))) < FEWEST_PATCHES:
        raise table.fault(f"too few different patches ({distinct}); a fit needs at least {FEWEST_PATCHES}")
    code_max = _code_max(table, rgb, code_max)
    code = (rgb.T / code_max).clip(0, 1)
    kind, kind_from = (kind, "as given") if kind else _kind(table, code, medium)
    medium, medium_from = _medium(table, kind, medium)
    if (kind, medium) == ("camera", "slide") and kind_from != "as given":
        kind, kind_from = "scanner", "inferred from the slide; --kind overrides"
    is_display = kind == "display"
    chart_white = _white_of(table, colour_columns, given_white, is_display, is_lab)
    if is_display and code.max() < 0.75:
        raise table.fault(f"code values reach only {rgb.max():g} of {code_max:g}; measure white or set --code-max")

    xyz = lab_to_xyz(colours.T.clip(-1e9, 1e9), xy_to_xyz(chart_white)) * 100 if is_lab else colours.T
    # Noise can take a black a little below zero.
    impossible = (xyz.min(axis=0) < -0.02 * np.median(xyz.max(axis=0)).clip(0)) | (xyz.max(axis=0) > 1e9)
    if impossible.any():
        raise table.fault(f"line {table.line_of(int(impossible.argmax()))}: no light has that colour; correct it")
    top = float(xyz[1, is_white(code)].mean() if is_display and is_white(code).any() else xyz[1].max())
    if top < 1e-6:
        raise table.fault("the brightest patch has no light; check the columns")
    _check_spread(table, code, xyz, is_display)
    if is_display:
        unit = _display_unit(table, top, is_lab, in_candelas(table, colour_columns))
        return Patches(table, kind, kind_from, code_max, code, xyz / top, unit, D50_XY, medium, medium_from)
    if top > 200:
        raise table.fault(f"Y reaches {top:g}; scale a chart's XYZ so that a perfect white has Y = 100")
    xyz = xyz / (100 if top > 2 else 1)
    return Patches(table, kind, kind_from, code_max, code, xyz, None, chart_white, medium, medium_from)
