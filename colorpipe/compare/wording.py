"""A record's notes, in the same words on the terminal and on the page."""

from .gates import Record


def worst_place(record: Record) -> str:
    worst = record["worst"]
    if not record["max"]:
        return ""
    return f"at x {worst['x']}, y {worst['y']}" + (f" in {worst['file']}" if "file" in worst else "")


def alpha_change(record: Record) -> str:
    alpha = record["alpha"]
    count = f"{alpha['pixels']:,} pixel{'s' * (alpha['pixels'] != 1)}"
    return f"differs in {count}, by up to {alpha['max']:.3g}" if alpha["differs"] else ""
