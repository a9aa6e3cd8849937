"""Speed and memory, as ratios to other programs in the same run. Exits 1 if a target is missed.

Needs the Debian packages argyll, argyll-ref, libvips-tools, ffmpeg and time, and 6 GB of scratch space.
Give a photograph as the argument; the default is the example still life.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import tifffile
from PIL import Image

COLORPIPE = str(Path(sys.executable).with_name("colorpipe"))
ARGYLL = Path("/usr/share/color/argyll/ref")
WIDTH, HEIGHT = 6000, 4000
CORES = len(os.sched_getaffinity(0))
TO_SLIDE = ["--from", "print", "--to", "slide", "--quiet"]
missed = []


def run(*command):
    """Seconds, and peak memory in MB."""
    start = time.perf_counter()
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *map(str, command)], capture_output=True, text=True, check=True)
    return time.perf_counter() - start, int(done.stderr.split()[-1]) / 1000


def best(measure, repeats=3):
    results = []
    for _ in range(repeats):
        shutil.rmtree("out", ignore_errors=True)
        os.mkdir("out")
        results.append(measure())
    return min(results)


def timed(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def row(name, ours, peer, figure, target="", met=True):
    print(f"| {name} | {ours} | {peer} | {figure} | {target}{'' if met else ' MISSED'} |", flush=True)
    missed.extend([] if met else [name])


def compare(name, ours, peer_name, peer, limit=None):
    ratio = ours / peer
    target = f"at most {limit}" if limit else ""
    row(name, f"{ours:.2f} s", f"{peer_name}: {peer:.2f} s", f"{ratio:.2f}", target, ratio <= (limit or ratio))


def make_inputs(photograph):
    """The photograph tiled to 24 megapixels, with noise in the low bits."""
    tile = np.asarray(Image.open(photograph).convert("RGB"))
    pixels = np.tile(tile, (HEIGHT // len(tile) + 1, WIDTH // tile.shape[1] + 1, 1))[:HEIGHT, :WIDTH]
    deep = pixels.astype(np.uint16) << 8 | np.random.default_rng(0).integers(0, 256, pixels.shape, np.uint16)
    os.mkdir("eight")
    for number in range(8):
        tifffile.imwrite(f"eight/{number}.tif", deep, rowsperstrip=16, metadata=None)
    strips = (deep[top % HEIGHT :][:16].tobytes() for top in range(0, 10 * HEIGHT, 16))
    tifffile.imwrite("tenfold.tif", strips, shape=(10 * HEIGHT, WIDTH, 3), dtype="u2", rowsperstrip=16, metadata=None)
    Image.fromarray(pixels).save("photo.jpg", quality=92, subsampling=0)
    run(COLORPIPE, "render", "photo.jpg", "--to", "scene", "--depth", "half", "--strip", "-o", "lit.exr")
    # cctiff takes as long with any link of this resolution, so make it the quick way.
    run("collink", "-r33", "-s", "-ir", ARGYLL / "ClayRGB1998.icm", ARGYLL / "sRGB.icm", "link.icc")
    return deep


def cctiff(number):
    return run("cctiff", "-N", "link.icc", f"eight/{number}.tif", f"out/{number}.tif")


def tiffs():
    seconds, memory = best(lambda: run(COLORPIPE, "render", "eight/0.tif", *TO_SLIDE, "-o", "out/0.tif"), 5)
    compare("One TIFF", seconds, "`cctiff -N`", best(lambda: cctiff(0), 5)[0], 2)
    eight = best(lambda: run(COLORPIPE, "render", "eight", *TO_SLIDE, "-o", "out/"))[0]
    with ThreadPoolExecutor(CORES) as pool:
        peer = best(lambda: timed(lambda: list(pool.map(cctiff, range(8)))))
    compare("Eight in one call", eight, f"{CORES} `cctiff -N` at a time", peer, 1.25)
    tenfold = best(lambda: run(COLORPIPE, "render", "tenfold.tif", *TO_SLIDE, "-o", "out/0.tif"), 1)[1]
    for name, used in (("Memory, that TIFF", memory), ("Memory, 240 megapixels", tenfold)):
        row(name, f"{used:.0f} MB", "", "", "at most 300 MB", used <= 300)


def aces_rate(pixels):
    """Megapixels a second of OpenColorIO's ACES 2 output transform on every core, without any file."""
    import PyOpenColorIO as ocio

    transform = ocio.BuiltinTransform("ACES-OUTPUT - ACES2065-1_to_CIE-XYZ-D65 - SDR-100nit-REC709_2.0")
    processor = ocio.Config.CreateRaw().getProcessor(transform).getDefaultCPUProcessor()
    floats = (pixels[:1000] / 65535).astype(np.float32) ** 2.2
    with ThreadPoolExecutor(CORES) as pool:
        return best(lambda: timed(lambda: list(pool.map(processor.applyRGB, floats.copy())))) ** -1 * floats.size / 3e6


def colour_science_rate(pixels):
    """Forward and back on two megapixels, without any file or mapping."""
    import colour

    xyz, room = colour.sRGB_to_XYZ(pixels[:334] / 65535) * 100, ([95.05, 100, 108.88], 32, 20)

    def there_and_back():
        seen = colour.XYZ_to_CIECAM16(xyz, *room, compute_H=False)
        colour.CIECAM16_to_XYZ(colour.CAM_Specification_CIECAM16(J=seen.J, C=seen.C, h=seen.h), *room)

    return xyz.size / 3e6 / best(lambda: timed(there_and_back))


def exact(pixels):
    seconds, _ = best(lambda: run(COLORPIPE, "render", "eight/0.tif", *TO_SLIDE, "--exact", "-o", "out/0.tif"))
    ours = WIDTH * HEIGHT / 1e6 / seconds
    peers = ("OpenColorIO ACES 2", aces_rate(pixels), 1), ("colour-science CIECAM16", colour_science_rate(pixels), 0)
    for name, peer, least in peers:
        rates = f"{ours:.1f} Mpx/s", f"{name}: {peer:.1f} Mpx/s"
        row("`--exact`", *rates, f"{ours / peer:.1f}", f"at least {least}" if least else "", ours / peer >= least)


def other_formats():
    def ffmpeg(source, filters, *output):
        return "ffmpeg", "-v", "error", *source, "-vf", filters, "-frames:v", 1, *output

    to_pq = "format=gbrp16le,zscale=tin=iec61966-2-1:pin=bt709:min=gbr:t=smpte2084:p=bt2020:m=gbr:npl=203"
    to_srgb = "format=gbrpf32le,tonemap=mobius,zscale=tin=linear:pin=bt709:min=gbr:t=iec61966-2-1:p=bt709:m=gbr"
    icc = "vips", "icc_transform", "photo.jpg", "out/a.jpg[Q=92]", ARGYLL / "ClayRGB1998.icm", "--input-profile", "srgb"
    # The last figure is the bytes a pixel of the two pixel buffers.
    cases = [
        ("JPEG to JPEG", ["photo.jpg", *TO_SLIDE, "-o", "out/a.jpg"], icc, 6),
        (
            "JPEG to 16-bit PQ PNG",
            ["photo.jpg", "--to", "hdr-pq", "-o", "out/a.png"],
            ffmpeg(["-i", "photo.jpg"], to_pq, "-pix_fmt", "rgb48be", "out/a.png"),
            9,
        ),
        (
            "Half-float EXR to sRGB TIFF",
            ["lit.exr", "--from", "scene", "--to", "srgb", "--depth", "16", "-o", "out/a.tif"],
            ffmpeg(["-i", "lit.exr"], to_srgb, "-pix_fmt", "rgb48le", "-compression_algo", "raw", "out/a.tif"),
            12,
        ),
    ]
    for name, ours, peer, buffers in cases:
        seconds, memory = best(lambda ours=ours: run(COLORPIPE, "render", *ours), 2)
        compare(name, seconds, peer[0], best(lambda peer=peer: run(*peer), 1)[0])
        limit = buffers * WIDTH * HEIGHT / 1e6 + 200
        row(f"Memory, {name}", f"{memory:.0f} MB", "", "", f"at most {limit:.0f} MB", memory <= limit)


def many_small_images(pixels):
    results = []
    for count in (100, 1000):
        os.mkdir(f"small{count}")
        for number in range(count):
            Image.fromarray((pixels[number:][:192, :256] >> 8).astype(np.uint8)).save(f"small{count}/{number}.jpg")
        results.append(best(lambda count=count: run(COLORPIPE, "render", f"small{count}", *TO_SLIDE, "-o", "out/"), 2))
    (short, less), (long, more) = results
    compare("1,000 small images", long, "100 of them", short, 10)
    row("Memory, the same", f"{more:.0f} MB", f"{less:.0f} MB", f"{more / less:.2f}", "at most 1.1", more <= 1.1 * less)


def main():
    photograph = Path(
        sys.argv[1] if sys.argv[1:] else Path(__file__).parent.parent / "examples/still-life.jpg"
    ).resolve()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        pixels = make_inputs(photograph)
        print("| | colorpipe | Peer | Ratio | Target |\n|---|---|---|---|---|")
        tiffs()
        exact(pixels)
        other_formats()
        many_small_images(pixels)
    sys.exit(bool(missed))


if __name__ == "__main__":
    main()
