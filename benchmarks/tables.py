"""The memory and time of `colorpipe color --table` on 200,000 rows: python benchmarks/tables.py

Exits with status 1 if a call takes more than 250 MB. Each line ends in a checksum of what was printed, for comparing
two commits. Needs Linux or macOS.
"""

import hashlib
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROWS, LIMIT = 200_000, 250e6
BANDS = range(400, 701, 10)
CALLS = [
    *(("rgb.csv", *output, *to) for to in ((), ("--to", "print")) for output in ((), ("--json",), ("--csv",))),
    ("chart.txt", "--from", "print", "--to", "tv", "--hk", "hellwig2023", "--notation", "cielab,cieluv", "--csv"),
    ("spectra.csv", "--to", "print"),
    ("spectra.csv", "--to", "print", "--csv"),
]


def write_tables(folder: Path) -> None:
    chance = random.Random(1)

    def write(name: str, head: str, between: str, ranges: list[tuple[int, int]], decimals: int, foot: str = "") -> None:
        with (folder / name).open("w") as file:
            print(head, file=file)
            for row in range(ROWS):
                cells = (f"{chance.uniform(*limits):.{decimals}f}" for limits in ranges)
                print(f"patch-{row}", *cells, sep=between, file=file)
            file.write(foot)

    write("rgb.csv", "name,R,G,B", ",", 3 * [(0, 255)], 0)
    fields = "SAMPLE_NAME CMYK_C CMYK_M CMYK_Y CMYK_K LAB_L LAB_A LAB_B"
    head = f"CGATS.17\nBEGIN_DATA_FORMAT\n{fields}\nEND_DATA_FORMAT\nBEGIN_DATA"
    write("chart.txt", head, "\t", 4 * [(0, 100)] + [(30, 90), (-40, 40), (-40, 40)], 2, "END_DATA\n")
    write("spectra.csv", ",".join(["name", *map(str, BANDS)]), ",", len(BANDS) * [(2, 90)], 2)


def measure(call: tuple[str, ...], folder: Path) -> tuple[int, float, str]:
    """Peak resident bytes, seconds and the checksum."""
    command, start = [sys.executable, "-m", "colorpipe", "color", "--table", *call], time.monotonic()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        checksum = hashlib.file_digest(process.stdout, "sha256").hexdigest()[:12]
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {' '.join(command)}")
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024), time.monotonic() - start, checksum


def main() -> None:
    peaks = []
    with tempfile.TemporaryDirectory() as folder:
        write_tables(Path(folder))
        for call in CALLS:
            peak, seconds, checksum = measure(call, Path(folder))
            print(f"{peak / 1e6:5.0f} MB {seconds:5.1f} s  {' '.join(call)}  {checksum}", flush=True)
            peaks.append(peak)
    sys.exit(max(peaks) > LIMIT)


if __name__ == "__main__":
    main()
