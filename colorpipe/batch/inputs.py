"""Files, folders and patterns to a list of images."""

import glob
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ..errors import UsageError
from ..formats.finding import images_in, is_image
from ..utilities.protection import STANDARD_STREAM


class Input(NamedTuple):
    path: str
    relative: Path  # its place under the folder that it was found in


def _matches(pattern: str, recursive: bool, leave: Path | None) -> Iterator[Input]:
    parts = Path(pattern).parts
    base = Path(*parts[: next(index for index, part in enumerate(parts) if glob.has_magic(part))])
    leave = None if leave and base.resolve().is_relative_to(leave) else leave
    for match in map(Path, sorted(glob.glob(pattern, recursive=True))):
        if leave and match.resolve().is_relative_to(leave):
            continue
        for path in images_in(match, recursive=recursive, leave=leave) if match.is_dir() else filter(is_image, [match]):
            yield Input(str(path), path.relative_to(base))


def find_inputs(arguments: Iterable[str], *, recursive: bool, output_folder: Path | None) -> list[Input]:
    leave = output_folder.resolve() if output_folder else None
    inputs: list[Input] = []
    for argument in arguments:
        path = Path(argument)
        if argument == STANDARD_STREAM:
            found = [Input(argument, Path("stdin"))]
        elif os.path.isdir(argument):
            images = images_in(path, recursive=recursive, leave=leave)
            found = [Input(str(image), image.relative_to(path)) for image in images]
        elif glob.has_magic(argument) and not os.path.lexists(argument):
            found = list(_matches(argument, recursive, leave))
        else:
            found = [Input(argument, Path(path.name or "image"))]
        if not found:
            hint = "; -r looks in subfolders too" if os.path.isdir(argument) and not recursive else ""
            raise UsageError(f"{argument}: no images found{hint}")
        inputs += found
    return inputs
