"""No file that a call reads is ever overwritten by it.

Whatever opens an input notes it here, and whatever writes a file asks here first. So a profile that another profile
names is protected with no list of such files anywhere.
"""

import contextlib
import os
from collections.abc import Iterator
from contextvars import ContextVar

from ..errors import UsageError

AnyPath = str | os.PathLike[str]
STANDARD_STREAM = "-"
_inputs: ContextVar[dict[object, str]] = ContextVar("inputs")


def identity(path: AnyPath) -> object:
    """The same for all names of one file, whether it exists yet or not."""
    try:
        status = os.stat(0 if path == STANDARD_STREAM else path)
    except (OSError, ValueError):
        return os.path.normcase(os.path.realpath(path))
    return status.st_dev, status.st_ino


@contextlib.contextmanager
def protecting_inputs() -> Iterator[None]:
    """The span of one call. Standard input counts too, as it may be a file."""
    token = _inputs.set({identity(STANDARD_STREAM): "on standard input"})
    try:
        yield
    finally:
        _inputs.reset(token)


def note_input(path: AnyPath) -> None:
    _inputs.get({}).setdefault(identity(path), os.fspath(path))


def refuse_overwriting(output: AnyPath) -> None:
    if name := _inputs.get({}).get(identity(os.path.abspath(output))):
        raise UsageError(f"{output}: is the input {name}, and inputs are never overwritten; choose another name")
