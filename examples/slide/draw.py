"""Draw a made-up slide chart, and the still life as the same made-up scanner would see it on that film."""

import itertools
from pathlib import Path

import colour
import numpy as np
import tifffile
from PIL import Image

HERE = Path(__file__).parent
D50 = colour.CCS_ILLUMINANTS["CIE 1931 2 Degree Standard Observer"]["D50"]
CLEAR_FILM = np.array([0.77, 0.76, 0.72])  # what it passes of red, green and blue
CROSSTALK = np.array([[0.95, 0.2, 0.03], [0.1, 0.95, 0.13], [0.03, 0.22, 0.8]])


def scanned(dyes):
    """The 8-bit code values of film whose dyes pass these shares of red, green and blue."""
    return 255 * (dyes * CLEAR_FILM @ CROSSTALK.T) ** (1 / 1.8)


def chart():
    greys = np.geomspace(1, 0.003, 12)[:, None] * np.ones(3)
    colours = [dyes for dyes in itertools.product([0.03, 0.25, 0.85], repeat=3) if len(set(dyes)) > 1]
    dyes = np.vstack([greys, colours])
    names = [f"GS{number}" for number in range(len(greys))] + [f"A{number + 1}" for number in range(len(colours))]
    xyz = 100 * colour.RGB_to_XYZ(dyes * CLEAR_FILM, "sRGB", D50, "Bradford")
    numbers = np.hstack([scanned(dyes) / 2.55, xyz])
    rows = [" ".join([name, *(f"{value:.3f}" for value in row)]) for name, row in zip(names, numbers, strict=True)]
    head = ["IT8.7/1", 'DESCRIPTOR "Made up by draw.py; not a real target"', "BEGIN_DATA_FORMAT"]
    head += ["SAMPLE_ID RGB_R RGB_G RGB_B XYZ_X XYZ_Y XYZ_Z", "END_DATA_FORMAT", "BEGIN_DATA"]
    return "\n".join([*head, *rows, "END_DATA\n"])


def scan():
    scene = colour.cctf_decoding(np.asarray(Image.open(HERE.parent / "still-life.jpg").reduce(3)) / 255, "sRGB")
    return scanned(scene**1.15).round().astype(np.uint8)  # film has more contrast, for a dark room


if __name__ == "__main__":
    (HERE / "chart.txt").write_text(chart())
    tifffile.imwrite(HERE / "scan.tif", scan(), photometric="rgb", compression="zlib", predictor=True, metadata=None)
