"""Give each input its output, and refuse a batch that would overwrite or collide, before any work."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..errors import UsageError
from ..formats.registry import WRITABLE, format_named
from ..utilities.protection import STANDARD_STREAM, identity, note_input, refuse_overwriting
from .inputs import Input, find_inputs

STEM = "{stem}"
FALLBACK_EXTENSION = "tif"  # for inputs of a format that is only read; it holds anything


class Task(NamedTuple):
    input: str
    output: str  # empty where there is none: --check without -o
    extension: str


class Naming:
    """What -o and --format mean: one file, a folder, or a template."""

    def __init__(self, output: str, extension: str | None, has_many_inputs: bool) -> None:
        unknown = re.search(r"\{(?!stem\})\w*\}", output)
        if unknown and (has_many_inputs or STEM in output):  # for one file, braces are just part of a name
            raise UsageError(f"-o {output}: {unknown[0]} is not known; a name template has only {STEM}")
        self._output, self._extension = output, extension.lower().lstrip(".") if extension else None
        self.folder: Path | None = None
        self._template = ""
        path = Path(output)
        is_folder = output.endswith(("/", os.sep)) or os.path.isdir(output) or (has_many_inputs and not path.suffix)
        if STEM in output:
            first = next(index for index, part in enumerate(path.parts) if STEM in part)
            self.folder = Path(*path.parts[:first])
            self._template = str(Path(*path.parts[first:], STEM if output.endswith(("/", os.sep)) else ""))
        elif is_folder and output != STANDARD_STREAM:
            self.folder, self._template = path, STEM
        named = Path((self._template if self.folder else output).replace(STEM, "x")).suffix.lower().lstrip(".")
        if self._extension:
            wanted = format_named(self._extension, "--format")
            if named in WRITABLE and WRITABLE[named] != wanted:
                raise UsageError(f"-o {output} and --format {extension} disagree; leave one out")
        self._named = named if named in WRITABLE or not self._extension else ""

    def task(self, input: Input) -> Task:
        own = input.relative.suffix.lower().lstrip(".")
        if self.folder is None:
            piped = own if self._output == STANDARD_STREAM and own in WRITABLE else ""
            extension = self._extension or self._named or piped
            if not extension:
                raise UsageError(f"-o {self._output}: give a format, by an extension or by --format")
            return Task(input.path, self._output, extension)
        extension = self._named or self._extension or _own_extension(input.relative)
        suffix = (
            ""
            if self._named
            else input.relative.suffix
            if extension == own and not self._extension
            else f".{extension}"
        )
        name = self._template.replace(STEM, input.relative.stem) + suffix
        return Task(input.path, str(self.folder / input.relative.parent / name), extension)


def _checked(tasks: list[Task], report: str | None) -> list[Task]:
    for task in tasks:
        note_input(task.input)
    written: dict[object, Task] = {}
    for task in (*tasks, *([Task("the report", report, "")] if report else [])):
        if task.output != STANDARD_STREAM:
            refuse_overwriting(task.output)
        earlier = written.setdefault(task.output if task.output == STANDARD_STREAM else identity(task.output), task)
        if earlier is not task and (earlier.output != task.output or identity(earlier.input) != identity(task.input)):
            raise UsageError(
                f"{earlier.input} and {task.input} would both be written to {task.output}; "
                f"give -o a folder or a name with {STEM}, or rename one"
            )
    return sorted((task for task in written.values() if task.extension), key=lambda task: task.output)


def _own_extension(path: Path) -> str:
    own = path.suffix.lower().lstrip(".")
    return own if own in WRITABLE else FALLBACK_EXTENSION


def _without_outputs(inputs: list[Input], extension: str | None, report: str | None) -> list[Task]:
    if extension := extension and extension.lower().lstrip("."):
        format_named(extension, "--format")
    paths = sorted({identity(path): path for path in sorted((each.path for each in inputs), reverse=True)}.values())
    for path in paths:
        note_input(path)
    if report:
        refuse_overwriting(report)
    return [Task(path, "", extension or _own_extension(Path(path))) for path in paths]


def plan_tasks(
    arguments: Sequence[str],
    output: str | None,
    *,
    extension: str | None = None,
    recursive: bool = False,
    resumes: bool = False,
    report: str | None = None,
) -> tuple[list[Task], bool]:
    """The tasks in order of output name, whatever the order of the arguments, and whether they are a batch."""
    if STANDARD_STREAM in arguments and len(arguments) > 1:
        raise UsageError("- (standard input) must be the only input")
    has_many = len(arguments) > 1 or any(map(os.path.isdir, arguments))
    if output is None:
        tasks = _without_outputs(find_inputs(arguments, recursive=recursive, output_folder=None), extension, report)
        return tasks, has_many or len(tasks) > 1
    naming = Naming(output, extension, has_many)
    inputs = find_inputs(arguments, recursive=recursive, output_folder=naming.folder)
    tasks = [naming.task(input) for input in inputs]
    if resumes:
        # Outputs that a template put beside their inputs are found as inputs too. They exist, so they stay as they are.
        made = {identity(task.output) for task in tasks if identity(task.output) != identity(task.input)}
        tasks = [task for task in tasks if identity(task.input) not in made]
    return _checked(tasks, report), naming.folder is not None


def shard(tasks: list[Task], text: str) -> list[Task]:
    found = re.fullmatch(r"(\d{1,9})/(\d{1,9})", text.strip())
    if not found or not 1 <= int(found[1]) <= int(found[2]):
        raise UsageError(f"--shard {text}: write I/N with I from 1 to N, such as 2/4")
    return tasks[int(found[1]) - 1 :: int(found[2])]
