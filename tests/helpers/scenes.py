"""Scene-linear pictures to render, and measures of the results by colour-science."""

from pathlib import Path

import colour
import numpy as np
import tifffile
from support import read_pixels, run, shared

REAL = [
    "openexr-images/Desk.exr",
    "openexr-images/StillLife.exr",
    "polyhaven-hdr/sunrise.hdr",
    "polyhaven-hdr/studio.hdr",
]


def room(height=120, width=180):
    """A textured wall in uneven light, with a window eight stops above it and a corner five below."""
    y, x = np.mgrid[:height, :width] / height
    texture = 2 ** (0.3 * np.sin(40 * x) * np.sin(40 * y))
    light = 0.1 * 2 ** (x - y)
    light[(abs(x - 1.1) < 0.2) & (abs(y - 0.3) < 0.2)] = 25
    light[(x < 0.4) & (y > 0.6)] = 0.003
    tint = np.stack([1 + 0.3 * np.sin(3 * x), np.ones_like(x), 1 + 0.4 * np.cos(4 * y)], axis=-1)
    return ((light * texture)[..., None] * tint).astype(np.float32)


def halved(scene):
    height, width = np.array(scene.shape[:2]) // 2
    return scene[: 2 * height, : 2 * width].reshape(height, 2, width, 2, -1).mean(axis=(1, 3))


def scene_named(name):
    if name == "room":
        return room()
    return halved(read_pixels(shared(f"images/{name}"))[0][..., :3].astype(np.float32))


def save(scene, name="scene.tif"):
    extra = {"extrasamples": ["unassalpha"]} if scene.shape[2] == 4 else {}
    tifffile.imwrite(name, scene.astype(np.float32), photometric="rgb", **extra)
    return name


def rendered(scene, *options, to="srgb"):
    """Code values from 0 to 1."""
    run("render", save(scene), "--from", "scene", "--to", to, "--depth", "16", "-o", "out.tif", *options)
    return read_pixels(Path("out.tif"))[0] / 65535


def lab(srgb):
    return colour.XYZ_to_Lab(colour.sRGB_to_XYZ(srgb[..., :3]))


def mean_difference(first, second):
    return colour.delta_E(lab(first), lab(second)).mean()
