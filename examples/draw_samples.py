"""Draw the sample images beside this script: a lit still life, in HDR and as a print, and a chart of ramps."""

import tempfile
from pathlib import Path

import colour
import imagecodecs
import numpy as np
import tifffile

import colorpipe

HERE = Path(__file__).parent
WIDTH, HEIGHT, OVERSAMPLING = 720, 480, 2
EYE = np.array([0.0, 2.6, -7.5])
LAMP = np.array([-0.5, 0.72, -0.48]) / np.linalg.norm([-0.5, 0.72, -0.48])
WALL_Z = 2.4
# Centre x and z, radius, and the ColorChecker patch that colours each ball.
BALLS = [
    (-2.1, 0.3, 0.85, 14),
    (-0.55, -0.9, 0.55, 15),
    (0.85, -0.3, 0.68, 12),
    (2.3, 0.4, 0.8, 13),
    (-1.55, -1.7, 0.34, 1),
    (0.45, -2.0, 0.3, 18),
    (1.75, -1.6, 0.38, 6),
]


def checker_colours():
    """Linear sRGB of the 24 patches."""
    chart = colour.CCS_COLOURCHECKERS["ColorChecker24 - After November 2014"]
    xyz = colour.xyY_to_XYZ(np.array(list(chart.data.values())))
    return np.maximum(colour.XYZ_to_RGB(xyz, "sRGB", chart.illuminant, "Bradford"), 0.002)


def wall(points, patches):
    """A grey wall with the chart on it."""
    column, row = (points[..., 0] + 1.74) / 0.58, (3.2 - points[..., 1]) / 0.58
    on_card = (np.abs(column - 3) < 3.1) & (np.abs(row - 2) < 2.1)
    on_patch = on_card & (np.abs(column % 1 - 0.5) < 0.4) & (np.abs(row % 1 - 0.5) < 0.4)
    patch = patches[np.clip(row, 0, 3).astype(int) * 6 + np.clip(column, 0, 5).astype(int)]
    return np.where(on_patch[..., None], patch, np.where(on_card, 0.02, 0.22)[..., None])


def still_life():
    """Scene-linear light, with diffuse white at 1 and the lamp's reflections above it."""
    patches = checker_colours()
    y, x = np.mgrid[: HEIGHT * OVERSAMPLING, : WIDTH * OVERSAMPLING] / (HEIGHT * OVERSAMPLING)
    rays = np.stack([(x - 0.75) * 0.6, (0.5 - y) * 0.6 - 0.2, np.ones_like(x)], axis=-1)
    rays /= np.linalg.norm(rays, axis=-1, keepdims=True)
    to_wall, to_table = (WALL_Z - EYE[2]) / rays[..., 2], EYE[1] / np.maximum(-rays[..., 1], 1e-6)
    distance, on_table = np.minimum(to_wall, to_table), (to_table < to_wall)[..., None]
    albedo = np.where(on_table, patches[1] * 0.45 + 0.14, wall(EYE + rays * distance[..., None], patches))
    normal, gloss = np.where(on_table, [0.0, 1, 0], [0.0, 0, -1]), np.zeros_like(x)
    for ball_x, ball_z, radius, patch in BALLS:
        offset = np.array([ball_x, radius, ball_z]) - EYE
        along = rays @ offset
        depth = along**2 - offset @ offset + radius**2
        reach = along - np.sqrt(np.maximum(depth, 0))
        hit = (depth > 0) & (reach < distance)
        distance[hit], albedo[hit], gloss[hit] = reach[hit], patches[patch], 1
        normal[hit] = (rays[hit] * reach[hit, None] - offset) / radius
    points = EYE + rays * distance[..., None]
    direct, ambient = np.maximum(normal @ LAMP, 0), np.ones_like(x)
    for ball_x, ball_z, radius, _ in BALLS:
        offset = np.array([ball_x, radius, ball_z]) - points
        along, squared = offset @ LAMP, (offset**2).sum(axis=-1)
        clearance = (np.sqrt(np.maximum(squared - along**2, 0)) - radius) / (0.22 * np.abs(along) + 1e-3)
        direct *= np.where((along > 0) & (squared > radius**2 * 1.001), np.clip(clearance + 0.5, 0, 1), 1)
        ambient *= 1 - np.maximum((offset * normal).sum(axis=-1), 0) * radius**2 / squared**1.5
    mirrored = rays - 2 * (rays * normal).sum(axis=-1, keepdims=True) * normal
    shine = np.maximum(mirrored @ LAMP, 0)
    light = (
        albedo * (0.95 * direct + 0.38 * ambient)[..., None] + (gloss * (3.6 * shine**90 + 0.06 * shine**6))[..., None]
    )
    return light.reshape(HEIGHT, OVERSAMPLING, WIDTH, OVERSAMPLING, 3).mean(axis=(1, 3)).astype(np.float32)


def ramps():
    """sRGB: grey steps and a grey ramp, six colours from black to white, and a sweep of hue."""
    t = np.linspace(0, 1, WIDTH)[:, None]
    corners = np.array([[1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 1, 1], [0, 0, 1], [1, 0, 1]])
    rows = [np.minimum(np.floor(t * 11), 10) / 10 * np.ones(3), t * np.ones(3)]
    rows += [np.minimum(2 * t, 1) * corner + np.maximum(2 * t - 1, 0) * (1 - corner) for corner in corners]
    rows += [np.clip(np.abs((6 * t + [0, 4, 2]) % 6 - 3) - 1, 0, 1)] * 2
    return np.repeat(np.round(np.array(rows) * 65535).astype(np.uint16), HEIGHT // len(rows), axis=0)


def main():
    (HERE / "ramps.png").write_bytes(imagecodecs.png_encode(ramps(), level=9))
    with tempfile.TemporaryDirectory() as folder:
        scene = Path(folder) / "scene.tif"
        tifffile.imwrite(scene, still_life(), photometric="rgb")
        studio = colorpipe.load_profile("scene", {"luminance": 203, "peak": 1000, "surround": "dim"})
        colorpipe.render_file(scene, HERE / "still-life-hdr.png", "hdr-pq", source=studio)
        plain = colorpipe.Options(model="cielab")
        colorpipe.render_file(scene, HERE / "still-life.jpg", "srgb", source=studio, options=plain, quality=95)


if __name__ == "__main__":
    main()
