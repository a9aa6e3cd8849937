"""What the headings of a table mean."""

import re
import unicodedata
from itertools import pairwise

# For each kind, each channel's spellings; the first is the usual one, in its usual case.
KINDS = {
    "rgb": (("R", "red", "rgbr"), ("G", "green", "rgbg"), ("B", "blue", "rgbb")),
    "xyz": (("X", "xyzx", "ciex"), ("Y", "xyzy", "ciey"), ("Z", "xyzz", "ciez")),
    "lab": (
        ("L", "l*", "labl", "labl*", "lstar", "ciel", "ciel*"),
        ("a", "a*", "laba", "laba*", "astar", "ciea", "ciea*"),
        ("b", "b*", "labb", "labb*", "bstar", "cieb", "cieb*"),
    ),
    "cmyk": (("C", "cyan", "cmykc"), ("M", "magenta", "cmykm"), ("Y", "yellow", "cmyky"), ("K", "black", "cmykk")),
    "gray": (("gray", "grey", "grayw"),),
}
_WAVELENGTH = re.compile(r"(?:spectral|spectrum|spec|refl|reflectance|wl|r|λ)?(?:nm)?(\d{3,4}(?:[.,]\d+)?)(?:nm)?")
_FEWEST_BANDS = 3
_CASE_MATTERS = ("B", "b", "X", "Y", "Z")  # beside X, Y and Z, the small letters are chromaticities


def _plain(heading: str) -> str:
    """Without its unit, as in 'Y (cd/m2)', its spacing or its case."""
    heading = unicodedata.normalize("NFKC", heading[:100])
    return re.sub(r"[(\[].*[)\]]$|[\s_\-\u200b]", "", heading).lower()


def _candidates(names: list[str], kind: str) -> list[list[int]]:
    spellings = [{spelling.lower() for spelling in channel} for channel in KINDS[kind]]
    return [[index for index, name in enumerate(names) if name in channel] for channel in spellings]


def _in_a_run(names: list[str], kind: str) -> set[int]:
    """The columns that spell out a kind side by side and in order."""
    first, *others = map(set, _candidates(names, kind))
    starts = [start for start in first if all(start + step in found for step, found in enumerate(others, 1))]
    return {start + step for start in starts for step in range(len(others) + 1)}


def find_columns(headings: list[str], kind: str) -> list[int] | None:
    """The columns of a kind, in its order. Raises ValueError if two could be the same channel."""
    names = [_plain(heading) for heading in headings]
    # B is blue or b*, and Y is luminance or yellow: the neighbours tell which, or else the letter's case.
    taken = set[int]().union(*(_in_a_run(names, other) for other in KINDS if other != kind)) - _in_a_run(names, kind)
    channels = [[index for index in found if index not in taken] for found in _candidates(names, kind)]
    if not all(channels):
        return None
    chosen = []
    for found, (usual, *_) in zip(channels, KINDS[kind], strict=True):
        if usual in _CASE_MATTERS:
            found = [index for index in found if headings[index] != usual.swapcase()] or found
        if len(found) > 1:
            both = " and ".join(f"column {index + 1} ('{headings[index]}')" for index in found[:2])
            raise ValueError(f"{both} are both {usual}; remove or rename one")
        chosen.append(found[0])
    return chosen


def find_bands(headings: list[str]) -> tuple[list[int], list[float]] | None:
    """The spectral columns and their wavelengths, rising. Raises ValueError for a wavelength given twice."""
    bands: dict[float, int] = {}
    for index, heading in enumerate(headings):
        found = _WAVELENGTH.fullmatch(_plain(heading))
        if found and 200 <= (wavelength := float(found[1].replace(",", "."))) <= 1200:
            if wavelength in bands:
                raise ValueError(
                    f"columns {bands[wavelength] + 1} and {index + 1} are both {wavelength:g} nm; keep one"
                )
            bands[wavelength] = index
    if len(bands) < _FEWEST_BANDS:
        return None
    return [bands[wavelength] for wavelength in sorted(bands)], sorted(bands)


def names_colours(headings: list[str]) -> bool:
    """Whether a row is a header of colour columns."""
    names = [_plain(heading) for heading in headings]
    if any(all(_candidates(names, kind)) for kind in KINDS if kind != "gray"):
        return True
    # Bare numbers could be data, but data do not rise in equal steps.
    bare = [float(name) for name in names if re.fullmatch(r"\d{3}(\.0*)?", name)]
    steps = {after - before for before, after in pairwise(bare)}
    if len(bare) > _FEWEST_BANDS and len(steps) == 1 and 0 not in steps:
        return True
    return sum(bool(_WAVELENGTH.fullmatch(name)) and any(map(str.isalpha, name)) for name in names) >= _FEWEST_BANDS
