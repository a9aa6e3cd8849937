"""Limits on a pair's figures, and what fails a gated pair although its figures are low."""

import math
from typing import Any

from .tally import Tally

Record = dict[str, Any]
Gates = dict[str, float]  # the limit of each figure that has one

STATISTICS = ("mean", "p95", "p99", "max")
FLAGS = {"mean": "--max-mean", "p95": "--max-p95", "p99": "--max-p99", "max": "--max", "alpha": "--max-alpha"}
_ALPHA_ROUNDING = 1e-6  # of float32, so that 51 of 255 is not above 0.2


def _figure(summary: Record, key: str) -> float:
    return summary["alpha"]["max"] if key == "alpha" else summary[key]


def exceeded(tally: Tally, gates: Gates) -> list[str]:
    summary = tally.summary()
    limits = {key: limit + _ALPHA_ROUNDING * (key == "alpha") for key, limit in gates.items()}
    keys = [key for key, limit in limits.items() if not _figure(summary, key) <= limit]
    # NaN is read as 0, so against black or a hole it measures as no difference at all.
    if gates and summary["non_finite"]:
        keys.append("non_finite")
    if gates.keys() & STATISTICS and not summary["pixels"] and tally.hidden_colour_differs:
        keys.append("pixels")
    return keys


def reasons(record: Record, gates: Gates) -> list[str]:
    """Why a pair failed."""

    def reason(key: str) -> str:
        if key == "non_finite":
            return f"NaN or infinity in only one of the files, in {record[key]:,} of their pixels"
        if key == "pixels":
            return "no pixel could be measured: both files are wholly transparent, and the colours beneath differ"
        name = "alpha difference" if key == "alpha" else key
        return f"{name} {_figure(record, key):.5g} is above {FLAGS[key]} {gates[key]:g}"

    return [reason(key) for key in record.get("exceeded", ())]


def excess(record: Record, gates: Gates) -> float:
    """The most times that a pair is over any of its limits; 0 if it passed."""
    ratios = (_figure(record, key) / gates[key] if gates.get(key) else math.inf for key in record["exceeded"])
    return max(ratios, default=0.0)


def blind_spots(record: Record, gates: Gates) -> list[str]:
    """What a pass would leave unsaid."""
    lines = []
    if not record["pixels"] and "pixels" not in record["exceeded"]:
        lines.append(f"{record['b']}: both files are wholly transparent, so no colour was measured")
    if gates and "alpha" not in gates and record["alpha"]["differs"]:
        lines.append(f"{record['b']}: alpha differs by up to {record['alpha']['max']:.3g}; only --max-alpha gates that")
    return lines
