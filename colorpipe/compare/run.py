"""A whole `diff` call: two files or two folders to the record that is printed."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..errors import ColorpipeError, FileError, UsageError
from ..formats.finding import images_in
from .folders import common_metric, pair_names
from .pictures import compare_pictures
from .sides import Method
from .tally import Tally

Record = dict[str, Any]
Gates = dict[str, float]  # the limit of each statistic that has one


def are_folders(first: Path, second: Path) -> bool:
    for path in (first, second):
        if not path.exists():
            raise FileError(f"{path}: no such file or folder")
    if first.is_dir() != second.is_dir():
        raise UsageError(f"{first} and {second}: one is a folder and one a file; give two of a kind")
    return first.is_dir()


def _record(first: Path, second: Path, metric: str, summary: Record, gates: Gates) -> Record:
    exceeded = [key for key, limit in gates.items() if not summary[key] <= limit]
    return {"a": str(first), "b": str(second), "metric": metric, **summary, "exceeded": exceeded}


def compare_files(
    first: Path, second: Path, method: Method, gates: Gates, map_path: Path | None
) -> tuple[Record, list[str]]:
    """The record, and what the user should know of how the files were read."""
    metric, tally, remarks = compare_pictures((first, second), method, map_path)
    return _record(first, second, metric, tally.summary(), gates), remarks


def _names(folder: Path, other: Path) -> Iterator[Path]:
    return (path.relative_to(folder) for path in images_in(folder, recursive=True, leave=other.resolve()))


class FolderComparison:
    def __init__(self, first: Path, second: Path) -> None:
        self._first, self._second = first, second
        self.pairs = pair_names(_names(first, second), _names(second, first))
        if not self.pairs:
            raise UsageError(f"{first} and {second}: no images found")

    def run(
        self, method: Method, gates: Gates, hear: Callable[[Record, list[str]], None], *, debug: bool = False
    ) -> Record:
        """`hear` gets each pair's record and remarks. Trouble with one pair does not stop the others."""
        first, second = self._first, self._second
        metric = method.metric or common_metric(((first / a, second / b) for a, b in self.pairs if a and b), method)
        total, records = Tally(), []
        for a, b in self.pairs:
            name = (a or b or Path()).as_posix()
            try:
                if not (a and b):
                    raise FileError(f"{name}: missing from {second if a else first}")
                _, tally, remarks = compare_pictures((first / a, second / b), replace(method, metric=metric))
            except ColorpipeError as error:
                if a and b and debug:
                    raise
                record, remarks = {"error": str(error)}, []
            else:
                total.merge(tally, file=name)
                record = _record(first / a, second / b, metric, tally.summary(), gates)
            records.append({"file": name, **record})
            hear(records[-1], remarks)
        return {"a": str(first), "b": str(second), "metric": metric, **total.summary(), "files": records}
