"""Outputs that appear whole or not at all."""

import contextlib
import os
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

from ..errors import FileError, UsageError, cause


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


def _nameless_file(folder: Path) -> BinaryIO | None:
    """Where the system has such files, even SIGKILL leaves nothing behind."""
    try:
        return os.fdopen(os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666), "r+b")
    except (AttributeError, OSError):
        return None


def _give_name(file: BinaryIO, path: Path) -> None:
    file.flush()
    try:
        # Any folder descriptor makes Python call linkat, which can follow the link in /proc.
        os.link(f"/proc/self/fd/{file.fileno()}", path, src_dir_fd=file.fileno())
    except OSError:
        file.seek(0)
        with path.open("xb") as copy:
            shutil.copyfileobj(file, copy)


@contextlib.contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """Write beside `path` under no name or a hidden one, and take the final name only on success."""
    final = Path(os.path.realpath(path))
    partial = final.with_name(f".{final.name[:50]}.{os.urandom(6).hex()}.part")
    try:
        if final.exists() and not final.is_file():
            raise FileError(f"{path}: cannot write: it is a folder or a device, not a file")
        final.parent.mkdir(parents=True, exist_ok=True)
        nameless = _nameless_file(final.parent)
        with nameless or partial.open("x+b") as file:
            yield file
            if nameless:
                _give_name(file, partial)
        partial.replace(final)
    except OSError as error:
        raise FileError(f"{path}: cannot write: {cause(error)}") from error
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def write_whole(path: Path, data: bytes) -> None:
    with whole_file(path) as file:
        file.write(data)
