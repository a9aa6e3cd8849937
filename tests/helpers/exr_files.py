"""Small EXR files, written by the OpenEXR library."""

import io

import numpy as np
import OpenEXR

WINDOW = (np.array([0, 0], np.int32), np.array([5, 39], np.int32))


def saved(*parts):
    file = io.BytesIO()
    OpenEXR.File(*parts).write(file)
    return file.getvalue()


def tiled():
    tiles = OpenEXR.TileDescription()
    tiles.xSize = tiles.ySize = 4
    return {"type": OpenEXR.tiledimage, "tiles": tiles}


def flat(*layers, start=1):
    """Channels from layers such as "diffuse.:R G B". Those of the nth layer hold n, n + 1/8, n + 2/8..."""
    return {
        prefix + name: np.full((40, 6), number + place / 8, "f2")
        for number, (prefix, _, names) in enumerate((layer.rpartition(":") for layer in layers), start)
        for place, name in enumerate(names.split())
    }


def part(name, channels, **header):
    return OpenEXR.Part({"displayWindow": WINDOW, **header}, channels, name)


def deep_part():
    samples = np.empty((40, 6), object)
    for place in np.ndindex(samples.shape):
        samples[place] = np.ones(2, np.float32)
    channels = dict.fromkeys("RGBZ", samples)
    return part("rgba", channels, type=OpenEXR.deepscanline, compression=OpenEXR.ZIPS_COMPRESSION)
