"""A batch's totals, its gate, and its report (docs/report.schema.json)."""

import json
from collections import Counter
from pathlib import Path
from typing import Any

from ..utilities.files import write_whole
from ..version import VERSION
from .job import Outcome

SCHEMA_VERSION = 1


class Tally:
    def __init__(self, max_out_of_gamut: float | None, *, keeps_files: bool, is_check: bool = False) -> None:
        self.counts = Counter(dict.fromkeys(("rendered", "skipped", "failed", "over_gate"), 0))
        self.has_wrong_call = False  # a file failed because of the call, and not of the file
        self._gate, self._is_check = max_out_of_gamut, is_check
        self._files: list[dict[str, Any]] | None = [] if keeps_files else None

    def add(self, outcome: Outcome) -> str | None:
        """Count an outcome; returns what is wrong with it, if anything."""
        self.counts[outcome.status] += 1
        self.has_wrong_call |= outcome.is_wrong_call
        problem, share = outcome.error, outcome.details.get("out_of_gamut_percent", 0)
        is_over = self._gate is not None and share > self._gate
        if is_over:
            self.counts["over_gate"] += 1
            problem = f"{outcome.task.input}: {share:g}% is out of gamut, above --max-out-of-gamut {self._gate:g}"
        if self._files is not None:
            names = {"input": outcome.task.input, "output": outcome.task.output}
            state = {"status": outcome.status, "error": outcome.error, "over_gate": is_over}
            self._files.append({**names, **state, "warnings": [*outcome.warnings, *outcome.notes], **outcome.details})
        return problem

    @property
    def has_failed(self) -> bool:
        return bool(self.counts["failed"] or self.counts["over_gate"])

    def summary(self) -> str:
        words = {"over_gate": "over the gamut limit", "skipped": "checked" if self._is_check else "skipped"}
        aim = "skipped" if self._is_check else "rendered"
        return ", ".join(f"{n} {words.get(kind, kind)}" for kind, n in self.counts.items() if n or kind == aim)

    def write(self, path: Path) -> None:
        """No times and a fixed order, so that the same job gives the same report."""
        report = {
            "schema_version": SCHEMA_VERSION,
            "colorpipe": VERSION,
            "max_out_of_gamut_percent": self._gate,
            **({"check": True} if self._is_check else {}),
            "summary": dict(self.counts),
            "files": sorted(self._files or [], key=lambda file: (file["output"], file["input"])),
        }
        write_whole(path, json.dumps(report, indent=2, allow_nan=False).encode() + b"\n")
