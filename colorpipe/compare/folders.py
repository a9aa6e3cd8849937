"""Pair the images of two folders, and choose one metric for them all."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from ..errors import ColorpipeError
from ..formats import open_picture
from .sides import Method, Side

Pair = tuple[Path | None, Path | None]


def pair_names(first: Iterable[Path], second: Iterable[Path]) -> list[Pair]:
    """By relative name; what is left, by stem where that is unambiguous. None stands for a missing file."""
    names = set(first), set(second)
    common = names[0] & names[1]
    pairs: list[Pair] = [(name, name) for name in common]
    by_stem: dict[Path, tuple[list[Path], list[Path]]] = defaultdict(lambda: ([], []))
    for side in (0, 1):
        for name in names[side] - common:
            by_stem[name.with_suffix("")][side].append(name)
    for left, right in by_stem.values():
        if len(left) == len(right) == 1:
            pairs.append((left[0], right[0]))
        else:
            pairs += [(name, None) for name in left]
            pairs += [(None, name) for name in right]
    return sorted(pairs, key=lambda pair: pair[0] or pair[1] or Path())


def linked_folders(folder: Path) -> Iterator[Path]:
    """The subfolders that the search for images does not enter."""
    for parent, names, _ in os.walk(folder):
        names[:] = sorted(name for name in names if not name.startswith("."))
        yield from (Path(parent, name) for name in names if Path(parent, name).is_symlink())


def common_metric(pairs: Iterable[tuple[Path, Path]], method: Method) -> str:
    """Totals over several files need one unit, so a single HDR file decides for all."""
    for pair in pairs:
        for path, choice in zip(pair, method.choices, strict=True):
            # A bad file is reported when its turn comes.
            with suppress(ColorpipeError), open_picture(path, method.request) as picture:
                if Side(path, picture, choice).is_hdr:
                    return "itp"
    return "de2000"
