"""One progress bar, on a terminal only: at once for a batch, and for one file when it has taken a moment."""

import shutil
import sys
import time
from typing import Any

import click

from colorpipe.utilities.text import printable

from .printing import say

_DELAY = 1.0  # seconds


class Progress:
    def __init__(self, total: int, *, quiet: bool = False) -> None:
        self._total, self._done = total, 0.0
        self.on_terminal = sys.stderr.isatty()
        self._shows = self.on_terminal and not quiet
        self._start = time.monotonic()
        self._bar: Any = None

    def advance(self, files: float) -> None:
        self._done = min(self._done + files, self._total)
        if self._bar is None and self._shows and (self._total > 1 or time.monotonic() - self._start > _DELAY):
            from tqdm import tqdm

            count = " {n:.0f}/{total} files," if self._total > 1 else ""
            layout = "{percentage:3.0f}%|{bar}|" + count + " {remaining} left"
            tqdm.monitor_interval = 0  # its thread would make forking unsafe
            columns, rows = shutil.get_terminal_size()  # which has an answer where the terminal gives no size
            self._bar = tqdm(
                total=self._total, initial=self._done, bar_format=layout, leave=False, ncols=columns - 1, nrows=rows
            )
        if self._bar is not None:
            self._bar.update(self._done - self._bar.n)

    def say(self, message: str) -> None:
        if self._bar is not None:
            self._bar.clear()
        say(message)

    def print(self, result: str) -> None:
        if self._bar is not None:
            self._bar.clear()
        click.echo(printable(result))

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *error: object) -> None:
        if self._bar is not None:
            self._bar.close()
