"""Which files in a folder are images."""

import os
from collections.abc import Iterator
from pathlib import Path

from ..errors import FileError, cause
from .registry import EXTENSIONS, HEAD_BYTES, identify


def is_image(path: Path) -> bool:
    """By content, or by name, so that a damaged image is reported and not passed over."""
    extension = path.suffix.lower().lstrip(".")
    if not path.is_file() and not (path.is_symlink() and not path.exists()):
        return False
    if extension in EXTENSIONS:
        return True
    try:
        with path.open("rb") as file:
            return identify(file.read(HEAD_BYTES)) is not None
    except OSError:
        return False


def images_in(folder: Path, *, recursive: bool, leave: Path | None = None) -> Iterator[Path]:
    """The images in a folder, in order of name, but for hidden ones and those in the folder `leave`."""

    def refuse(error: OSError) -> None:
        raise FileError(f"{error.filename}: cannot list: {cause(error)}")

    for parent, folders, names in os.walk(folder, onerror=refuse):
        visible = (name for name in folders if recursive and not name.startswith("."))
        folders[:] = sorted(name for name in visible if Path(parent, name).resolve() != leave)
        paths = (Path(parent, name) for name in sorted(names) if not name.startswith("."))
        yield from filter(is_image, paths)
