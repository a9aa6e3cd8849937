"""Help whose options stand under headings."""

from collections.abc import Mapping
from typing import Any

import click


class HeadedCommand(click.Command):
    def __init__(self, *arguments: Any, headings: Mapping[str, str], **keywords: Any) -> None:
        """`headings` gives each heading's options, by their long flags, in the order to show them."""
        super().__init__(*arguments, **keywords)
        self._headings = headings

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        options = [each for each in self.get_params(ctx) if isinstance(each, click.Option)]
        records = {each.opts[-1]: record for each in options if (record := each.get_help_record(ctx))}
        sections = {title: [records.pop(flag) for flag in flags.split()] for title, flags in self._headings.items()}
        for title, rows in (*sections.items(), ("Other options", list(records.values()))):
            with formatter.section(title):
                formatter.write_dl(rows, col_max=24)
