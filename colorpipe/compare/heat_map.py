"""A picture of where two images differ."""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image
from PIL.PngImagePlugin import PngImageFile, PngInfo

from ..errors import UsageError
from ..measure.ramp import PAPER, draw_scale, heat_colours, scale_top
from ..utilities.files import whole_file
from ..utilities.planes import Array

_LONGEST_SIDE = 2048
_NARROWEST_SCALE = 320


def refuse_other_picture(path: Path) -> None:
    """Every heat map ends in the margin of its scale."""
    try:
        with PngImageFile(path) as older:
            is_map = older.mode == "RGB" and max(older.size) < 2 * _LONGEST_SIDE and older.width >= _NARROWEST_SCALE
            is_map = is_map and older.getpixel((0, older.height - 1)) == PAPER
    except (OSError, SyntaxError, ValueError):
        return
    if not is_map:
        raise UsageError(f"{path}: exists, and is not a heat map; choose another name, or remove it first")


class HeatMap:
    """A large image is reduced by the maximum of each block, so that one bad pixel still shows."""

    def __init__(self, width: int, height: int, longest_side: int = _LONGEST_SIDE) -> None:
        self._block = math.ceil(max(width, height) / longest_side)
        self.values = np.zeros((math.ceil(height / self._block), math.ceil(width / self._block)), np.float32)

    def add(self, differences: Array, top: int) -> None:
        block = self._block
        for offset in range(min(block, len(differences))):
            for left in range(block):
                part = differences[offset::block, left::block]
                target = self.values[(top + offset) // block :][: len(part), : part.shape[1]]
                np.maximum(target, part, out=target)

    def reduced(self, longest_side: int) -> "HeatMap":
        height, width = self.values.shape
        smaller = HeatMap(width, height, longest_side)
        smaller.add(self.values, 0)
        smaller._block *= self._block
        return smaller

    def place_of(self, x: int, y: int) -> tuple[float, float]:
        """Of a pixel of the full picture, as shares of the map's width and height."""
        height, width = self.values.shape
        return (x // self._block + 0.5) / width, (y // self._block + 0.5) / height

    def caption(self, label: str) -> str:
        return f"{label}, the largest in each {self._block} x {self._block} pixels" if self._block > 1 else label

    def write(self, path: Path, label: str) -> None:
        height, width = self.values.shape
        top = scale_top(float(self.values.max()))
        scale = draw_scale(max(width, _NARROWEST_SCALE), top, self.caption(label))
        sheet = Image.new("RGB", (scale.width, height + scale.height), PAPER)
        sheet.paste(Image.fromarray(heat_colours(self.values, top)))
        sheet.paste(scale, (0, height))
        chunks = PngInfo()
        chunks.add(b"sRGB", b"\0")
        with whole_file(path) as file:
            sheet.save(file, "PNG", pnginfo=chunks, compress_level=3)


class HeatMaps(NamedTuple):
    colour: HeatMap
    alpha: HeatMap
