"""Outputs that appear whole or not at all."""

import contextlib
import os
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from ..errors import FileError, cause
from .protection import refuse_overwriting

_ACCESS_LIST = "system.posix_acl_access"


def _nameless_file(folder: Path) -> BinaryIO | None:
    """Where the system has such files, even SIGKILL leaves nothing behind."""
    try:
        return os.fdopen(os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666), "r+b")
    except (AttributeError, OSError):
        return None


def _take_permissions(file: BinaryIO, older: Path) -> None:
    """Those of the file that is being replaced, as far as this user and this system can give them."""
    try:
        status = older.stat()
    except FileNotFoundError:
        return
    for owner in (status.st_uid, -1):  # only root can give a file away, but anyone can keep one of their groups
        with contextlib.suppress(OSError, AttributeError):
            os.fchown(file.fileno(), owner, status.st_gid)
            break
    with contextlib.suppress(OSError, AttributeError):
        os.fchmod(file.fileno(), status.st_mode & 0o777)
    with contextlib.suppress(OSError, AttributeError):
        os.setxattr(file.fileno(), _ACCESS_LIST, os.getxattr(older, _ACCESS_LIST))


def _give_name(file: BinaryIO, path: Path, older: Path) -> None:
    file.flush()
    try:
        # Any folder descriptor makes Python call linkat, which can follow the link in /proc.
        os.link(f"/proc/self/fd/{file.fileno()}", path, src_dir_fd=file.fileno())
    except OSError:
        file.seek(0)
        with path.open("xb") as copy:
            _take_permissions(copy, older)
            shutil.copyfileobj(file, copy)


@contextlib.contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """Write beside `path` under no name or a hidden one, and take the final name only on success."""
    refuse_overwriting(path)
    final = Path(os.path.realpath(path))
    partial = final.with_name(f".{final.name[:50]}.{os.urandom(6).hex()}.part")
    try:
        if final.exists() and not final.is_file():
            raise FileError(f"{path}: cannot write: it is a folder or a device, not a file")
        final.parent.mkdir(parents=True, exist_ok=True)
        nameless = _nameless_file(final.parent)
        with nameless or partial.open("x+b") as file:
            _take_permissions(file, final)
            yield file
            if nameless:
                _give_name(file, partial, final)
        partial.replace(final)
    except OSError as error:
        raise FileError(f"{path}: cannot write: {cause(error)}") from error
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


def write_whole(path: Path, data: bytes) -> None:
    with whole_file(path) as file:
        file.write(data)
