"""The output of `colorpipe diff`."""

from colorpipe.compare.gates import STATISTICS, Record
from colorpipe.compare.wording import alpha_change, worst_place

from .printing import print_columns


def print_files(record: Record) -> None:
    rows = [("metric", record["metric"])]
    rows += [(key, f"{record[key]:.3f} {worst_place(record) if key == 'max' else ''}") for key in STATISTICS]
    print_columns(rows + ([("alpha", alpha_change(record))] if alpha_change(record) else []))


def print_folders(result: Record) -> None:
    def row(name: str, record: Record) -> list[str]:
        if "error" in record:
            return [name, *"-" * len(STATISTICS), "not compared"]
        notes = filter(None, [worst_place(record), alpha_change(record) and f"alpha {alpha_change(record)}"])
        return [name, *(f"{record[key]:.3f}" for key in STATISTICS), "; ".join(notes)]

    rows = [row(record["file"], record) for record in result["files"]]
    total = [row("all pixels", result)] if result["pixels"] else []
    print_columns([[result["metric"], *STATISTICS, ""], *rows, *total])
