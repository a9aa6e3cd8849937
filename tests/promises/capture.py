"""Keep what a release made and offered: PYTHONPATH=tests/helpers python tests/promises/capture.py COMMIT

Run it with that release installed. A folder under releases/ is never changed afterwards.
"""

import json
import os
import shutil
import sys
import tempfile
from pathlib import Path

import interface
import numpy as np
from PIL import Image
from reference import matrix
from support import WRITTEN, run

ROOM = """description: Every key
extends: print
medium: display
device: {primaries: [[0.68, 0.32], [0.265, 0.69], [0.15, 0.06]], white: D65, transfer: 2.4}
white: 6000K
luminance: 120 cd/m2
surround: 0.05
adaptation: 0.9
peak: 120
black: 0.2
flare: 1%
background: 25
adapting_luminance: 30
ambient: {white: A, share: 0.1}
"""
IMAGES = {f"sdr.{extension}": "--to room.yaml" for extension in WRITTEN}
IMAGES |= {f"hdr.{extension}": "--to hdr-pq" for extension in WRITTEN if extension != "webp"}
IMAGES |= {f"hlg.{extension}": "--to hdr-hlg" for extension in ("png", "avif", "jxl")}
IMAGES |= {f"grey.{extension}": "--to slide --set to.device=gray" for extension in ("tif", "png", "jpg", "jxl")}
IMAGES |= {f"xyz.{extension}": "--to print --set to.device=xyz" for extension in ("tif", "exr")}
IMAGES |= {"lossless.jxl": "--to cinema --quality 100", "icc.jxl": "--to fitted.icc", "scene.jxl": "--to scene"}
IMAGES |= {"prophoto.jxl": "--to print --set to.device=prophoto", "slide.png": "--to slide-tungsten"}


def write_inputs():
    Path("room.yaml").write_text(ROOM)
    codes = np.indices((4, 4, 4)).reshape(3, -1).T * 85
    light = (codes / 255) ** 2.2 + 0.05 * np.sin(np.pi * codes / 255) * [1, 0.5, 0]
    rows = np.hstack([codes, 140 * light @ matrix("Display P3").T])
    np.savetxt("display.csv", rows, "%.6g", ",", header="R,G,B,X,Y,Z", comments="")
    Path("spectra.csv").write_text("400,500,600,700\n0.2,0.3,0.4,0.5\n0.25,0.28,0.42,0.45\n")
    patches = np.array([[[200, 60, 40], [40, 160, 90], [128, 128, 128], [255, 255, 255]]], np.uint8)
    Image.fromarray(patches.repeat(8, axis=0).repeat(8, axis=1)).save("patches.png")


def main(commit):
    folder = Path(__file__).parent / "releases" / commit
    folder.mkdir(parents=True)
    os.chdir(folder)
    write_inputs()
    run("profile", "fit", "display.csv", "-o", "fitted.yaml", "--icc", "fitted.icc")
    for name, options in IMAGES.items():
        run("render", "patches.png", *options.split(), "-o", name)
    with tempfile.TemporaryDirectory() as out:
        interface.call(interface.REPORT_CALL, "rendered")
        shutil.move("rendered/report.json", "report.json")
        shutil.rmtree("rendered")
        names = ["room.yaml", "fitted.yaml", "fitted.icc"]
        names += [profile["name"] for profile in json.loads(run("profile", "list", "--json").stdout)]
        kept = {
            "flags": interface.flags(),
            "json_keys": interface.json_keys(out),
            "signatures": interface.signatures(),
            "profiles": {name: json.loads(run("profile", "show", name, "--json").stdout) for name in names},
            "images": {name: interface.how_it_reads(name, out) for name in IMAGES},
        }
    for name, entries in kept.items():
        lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        Path(f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main(sys.argv[1])
