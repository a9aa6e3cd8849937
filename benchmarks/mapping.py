"""Gamut mapping from Rec.2020 to sRGB, beside per-channel clipping and ArgyllCMS's perceptual link.

Needs the Debian packages argyll and argyll-ref. Making the link takes about a minute.
"""

import re
import subprocess
import tempfile
import time
from pathlib import Path

import mapping_measures as measures
import numpy as np
import tifffile

from colorpipe import Options, Pipeline, load_profile

ARGYLL = Path("/usr/share/color/argyll/ref")


def argyll(folder):
    # Argyll's own Rec.2020 profile, with each curve replaced by a gamma of 2.4.
    source = re.sub(b"(curv\0{4}).{6}", b"\\1\0\0\0\1\2\x66", (ARGYLL / "Rec2020.icm").read_bytes(), flags=re.DOTALL)
    (folder / "source.icc").write_bytes(source)
    subprocess.run(
        ["collink", "-qh", "-G", "-ip", "source.icc", ARGYLL / "sRGB.icm", "link.icc"], cwd=folder, check=True
    )

    def convert(codes):
        tifffile.imwrite(folder / "in.tif", np.rint(codes * 65535).astype(np.uint16)[None], photometric="rgb")
        subprocess.run(["cctiff", "-N", "-p", "link.icc", "in.tif", "out.tif"], cwd=folder, check=True)
        with tifffile.TiffFile(folder / "out.tif") as result:
            return result.pages[0].asarray().reshape(-1, 3) / 65535

    return convert


def ours(**options):
    return Pipeline(load_profile("srgb", {"device": "rec2020"}), load_profile("srgb"), Options(**options))


def column(make):
    start = time.perf_counter()
    convert = make()
    seconds = time.perf_counter() - start
    shifts = measures.hue_shifts(convert)
    return {
        "IPT hue shift, mean / max, degrees": f"{shifts.mean():.1f} / {shifts.max():.1f}",
        "Mean dE00 of outside colours": f"{measures.differences(convert, measures.random_codes()[0]).mean():.2f}",
        "Worst jump, dE76": f"{measures.worst_jump(convert):.2f}",
        "Gradations lost": f"{measures.flat_share(convert):.1%}",
        "Chroma of the worst corner": f"{measures.corner_chromas(convert).min():.2f}",
        "Largest move of a muted colour, dE00": f"{measures.muted_shift(convert):.2f}",
        "RMS error in J_HK": f"{measures.apparent_lightness_error(convert):.1f}",
        "Set-up, seconds": f"{seconds:.2f}",
    }


def main():
    with tempfile.TemporaryDirectory() as folder:
        columns = {
            "Per-channel clip": column(lambda: measures.per_channel_clip),
            "Argyll perceptual": column(lambda: argyll(Path(folder))),
            "`clip`": column(lambda: ours(gamut="clip")),
            "`compress`": column(ours),
            "`compress`, `hellwig2023`": column(lambda: ours(hk="hellwig2023")),
        }
    print("| |", " | ".join(columns), "|\n" + "|---" * (len(columns) + 1) + "|")
    for row in columns["`clip`"]:
        print(f"| {row} |", " | ".join(values[row] for values in columns.values()), "|")


if __name__ == "__main__":
    main()
