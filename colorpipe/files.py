"""Outputs that appear whole or not at all."""

import contextlib
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

from .errors import FileError, UsageError, cause


def same_file(first: Path, second: Path) -> bool:
    """Whether two names lead to one file, through links too."""
    try:
        return first.samefile(second)
    except OSError:
        return False


def refuse_overwriting(output: Path, inputs: Iterable[Path]) -> None:
    for path in inputs:
        if same_file(output, path):
            raise UsageError(f"{output}: is the input {path}, and inputs are never overwritten; choose another name")


@contextlib.contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """Write under a hidden name beside `path`, and take the final name only on success."""
    final = Path(os.path.realpath(path))
    partial = final.with_name(f".{final.name[:50]}.{os.urandom(6).hex()}.part")
    try:
        if final.exists() and not final.is_file():
            raise FileError(f"{path}: cannot write: it is a folder or a device, not a file")
        final.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("x+b") as file:
            yield file
        partial.replace(final)
    except OSError as error:
        raise FileError(f"{path}: cannot write: {cause(error)}") from error
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def write_whole(path: Path, data: bytes) -> None:
    with whole_file(path) as file:
        file.write(data)
