"""The outcome of a `diff` as one self-contained HTML page, worst first, and of bounded size."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ..errors import UsageError
from ..measure import METRICS
from ..output.replacing import DIFF_PAGE, refuse_other_kind
from ..utilities.files import write_whole
from ..utilities.markup import as_text
from .figures import figures
from .gates import FLAGS, STATISTICS, Gates, excess, reasons
from .heat_map import HeatMaps
from .run import Outcome
from .sides import Method
from .thumbnails import LONGEST_SIDE
from .wording import alpha_change, worst_place

MOST_PICTURED = 24
MOST_TROUBLES_PICTURED = 6  # apart, so that many missing files cannot crowd out those that changed
MOST_PICTURE_BYTES = 10_000_000
MOST_ROWS = 1000
_HEAD = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="generator" content="colorpipe diff">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">"""
_KEY = (
    "Heat maps run from black, for no difference, to pale yellow at the top of each one's own scale; a ring marks the "
    "worst pixel. Pictures are reduced and shown in sRGB, on squares where they are transparent. The figures are those "
    "of the full files."
)


def check_page_name(path: Path) -> None:
    refuse_other_kind(path, DIFF_PAGE)
    if path.suffix.lower() not in (".html", ".htm") or path.is_dir():
        raise UsageError(f"--html {path}: name a file that ends with .html")


def _is_trouble(outcome: Outcome) -> bool:
    return "error" in outcome.record


def _has_failed(outcome: Outcome) -> bool:
    return _is_trouble(outcome) or bool(outcome.record["exceeded"])


def _is_same(outcome: Outcome) -> bool:
    record = outcome.record
    return not (_has_failed(outcome) or record["max"] or record["alpha"]["differs"] or record["non_finite"])


class Page:
    """Takes outcomes one by one, and keeps the heat maps of the worst only."""

    def __init__(self, first: Path, second: Path, method: Method, gates: Gates) -> None:
        self._paths, self._method, self._gates = (first, second), method, gates
        self._outcomes: list[Outcome] = []
        self._pictured: list[Outcome] = []

    def _rank(self, outcome: Outcome) -> tuple[bool, float, float, str]:
        record = outcome.record
        if _is_trouble(outcome):
            return False, 0, 0, outcome.name
        # A pixel that has vanished weighs as much as black against white.
        alpha = 100 * record["alpha"]["max"] * record["alpha"]["pixels"] / max(record["pixels"], 1)
        return True, -excess(record, self._gates), -(record["mean"] + alpha), outcome.name

    def add(self, outcome: Outcome) -> None:
        self._outcomes.append(replace(outcome, maps=None))
        if outcome.maps:
            maps = HeatMaps(*(each.reduced(LONGEST_SIDE) for each in outcome.maps))
            self._pictured = sorted([*self._pictured, replace(outcome, maps=maps)], key=self._rank)[:MOST_PICTURED]

    def add_trouble(self, error: Exception) -> None:
        """That which ended the whole call."""
        self.add(Outcome(self._paths[1].name or str(self._paths[1]), self._paths, {"error": str(error)}))

    def _verdict(self, outcome: Outcome) -> str:
        if _has_failed(outcome):
            return f'<span class="bad">{"not compared" if _is_trouble(outcome) else "failed"}</span>'
        return "passed" if self._gates else "the same" if _is_same(outcome) else "differs"

    def _faults(self, outcome: Outcome) -> list[str]:
        return [outcome.record["error"]] if _is_trouble(outcome) else reasons(outcome.record, self._gates)

    def _headline(self) -> str:
        count, failed = len(self._outcomes), sum(map(_has_failed, self._outcomes))
        if failed:
            return "Failed" if count == 1 else f"Failed: {failed:,} of {count:,} pairs"
        return "Passed" if self._gates else "Compared, with no gate"

    def _call(self) -> str:
        facts = {"A": str(self._paths[0]), "B": str(self._paths[1])}
        if self._pictured:
            what = "appearance" if self._method.by_appearance else "colorimetry"
            facts["Metric"] = f"{METRICS[self._pictured[0].record['metric']].label}, of {what}"
        facts["Gates"] = ", ".join(f"{FLAGS[key]} {limit:g}" for key, limit in self._gates.items()) or "none"
        return "<dl>" + "".join(f"<dt>{name}<dd>{as_text(value)}" for name, value in facts.items()) + "</dl>"

    def _section(self, number: int, outcome: Outcome) -> Iterator[str]:
        record = outcome.record
        yield f'<section id="pair-{number}"><h2><bdi>{as_text(outcome.name)}</bdi> {self._verdict(outcome)}</h2>'
        yield from (f'<p class="fault">{as_text(fault)}</p>' for fault in self._faults(outcome))
        if not _is_trouble(outcome):
            numbers = [f"{key} <b>{record[key]:.3f}</b>" for key in STATISTICS]
            numbers[-1] += f" {worst_place(record)}"
            numbers += [f"alpha {alpha_change(record)}"] * record["alpha"]["differs"]
            yield '<ul class="numbers">' + "".join(f"<li>{item}" for item in numbers) + "</ul>"
        yield '<div class="figures">' + "".join(figures(outcome, self._method)) + "</div>"
        yield from (f"<p><small>{as_text(remark)}</small></p>" for remark in outcome.remarks)
        yield "</section>"

    def _sections(self) -> dict[str, str]:
        """By the pair's name."""
        troubles = sorted(filter(_is_trouble, self._outcomes), key=self._rank)[:MOST_TROUBLES_PICTURED]
        changed = [each for each in self._pictured if len(self._outcomes) == 1 or not _is_same(each)]
        sections: dict[str, str] = {}
        for number, outcome in enumerate([*troubles, *changed]):
            section = "\n".join(self._section(number, outcome))
            if len(section) + sum(map(len, sections.values())) > MOST_PICTURE_BYTES:
                break
            sections[outcome.name] = section
        return sections

    def _table(self, pictured: list[str]) -> Iterator[str]:
        yield '<section id="all"><h2>Every pair</h2><div class="wide"><table>'
        yield "<tr><th>file<th>result" + "".join(f"<th>{key}" for key in (*STATISTICS, "alpha"))
        for outcome in sorted(self._outcomes, key=self._rank)[:MOST_ROWS]:
            record, name = outcome.record, as_text(outcome.name)
            if outcome.name in pictured:
                name = f'<a href="#pair-{pictured.index(outcome.name)}">{name}</a>'
            if _is_trouble(outcome):
                cells = f'<td colspan="5">{as_text(record["error"])}'
            else:
                values = [*(record[key] for key in STATISTICS), record["alpha"]["max"]]
                cells = "".join(f'<td class="number">{value:.3f}' for value in values)
            yield f"<tr><td>{name}<td>{self._verdict(outcome)}{cells}"
        yield "</table></div>"
        if len(self._outcomes) > MOST_ROWS:
            yield f"<p>And {len(self._outcomes) - MOST_ROWS:,} more, which <code>--json</code> lists.</p>"
        yield "</section>"

    def write(self, path: Path) -> None:
        sections, style = self._sections(), Path(__file__).with_name("page.css").read_text(encoding="utf-8")
        parts = [_HEAD, f"<title>{self._headline()} - colorpipe diff</title>", f"<style>\n{style}</style>"]
        parts += [f"<main><h1>{self._headline()}</h1>", self._call()]
        has_table = len(self._outcomes) > 1
        if has_table:
            parts.append(
                f"<p>Worst first, with pictures of {len(sections)} of the {len(self._outcomes):,} pairs. "
                '<a href="#all">The table</a> has the figures of the others too.</p>'
            )
        parts += [f"<p><small>{_KEY}</small></p>", *sections.values()] if sections else []
        parts += self._table(list(sections)) if has_table else []
        write_whole(path, "\n".join([*parts, "</main>\n"]).encode())
