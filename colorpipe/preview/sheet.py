"""The preview as a labelled contact sheet."""

import contextlib
import io
from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ..devices.curves import SRGB
from ..devices.icc.write import icc_of
from ..measure.ramp import heat_colours
from ..utilities.planes import Array
from ..utilities.samples import quantise
from ..utilities.text import printable
from .views import FILE, LOOK, MARK, PLAIN, Match, Place, difference_scale, source_title

_CELL, _GAP, _LINE = 400, 16, 24
_PAPER, _INK = (145, 145, 145), (17, 17, 17)
_INSET = 0.8  # of a cell, for a picture inside its surround
_COLUMNS = 5


def _system_font(size: int) -> ImageFont.FreeTypeFont | None:
    for name in ("DejaVuSans.ttf", "NotoSans-Regular.ttf", "Arial.ttf"):
        with contextlib.suppress(OSError):
            return ImageFont.truetype(name, size)
    return None


def _resized(pixels: Array, size: tuple[int, int]) -> Image.Image:
    """In linear light, taking the display's curve for sRGB's; they are close enough for that."""
    if size[0] >= pixels.shape[1]:
        return Image.fromarray(pixels).resize(size, Image.Resampling.NEAREST)
    light = SRGB.decode(np.moveaxis(pixels, 2, 0) / np.float32(255))
    images = (Image.fromarray(np.ascontiguousarray(plane)).resize(size, Image.Resampling.BOX) for plane in light)
    planes = np.stack([np.asarray(image) for image in images], axis=-1)
    return Image.fromarray(quantise(SRGB.encode(planes), "8"))


class _Sheet:
    def __init__(self, aspect: float, rows: int) -> None:
        self._size = max(1, round(min(_CELL, _CELL * aspect))), max(1, round(min(_CELL, _CELL / aspect)))
        self._row_height = self._size[1] + 3 * _LINE + _GAP
        self.image = Image.new("RGB", (_COLUMNS * (_CELL + _GAP) + _GAP, rows * self._row_height + _GAP), _PAPER)
        self._draw = ImageDraw.Draw(self.image)
        self._top = _GAP

    def _write(self, text: str, left: int, top: int, size: int = 15) -> None:
        text = printable(text)[:300]
        font = None if text.isascii() else _system_font(size)
        # Pillow's own font has little beyond ASCII, and would draw boxes.
        shown = text if font else text.encode("ascii", "backslashreplace").decode()
        self._draw.text((left, top), shown, _INK, font or ImageFont.load_default(size))

    def _cell(self, pixels: Array, surround: int | None) -> Image.Image:
        if surround is None:
            return _resized(pixels, self._size)
        inner = _resized(pixels, (max(1, round(self._size[0] * _INSET)), max(1, round(self._size[1] * _INSET))))
        cell = Image.new("RGB", self._size, (surround,) * 3)
        cell.paste(inner, ((cell.width - inner.width) // 2, (cell.height - inner.height) // 2))
        return cell

    def add_row(
        self, title: str, cells: Sequence[tuple[str, Array, int | None]], scale_top: float | None = None
    ) -> None:
        self._write(title, _GAP, self._top, 18)
        below = self._top + _LINE + self._size[1] + 4
        for column, (label, pixels, surround) in enumerate(cells):
            left = _GAP + column * (_CELL + _GAP)
            self.image.paste(self._cell(pixels, surround), (left, self._top + _LINE))
            self._write(label, left, below)
        if scale_top:
            ramp = heat_colours(np.tile(np.linspace(0, 1, _CELL - 100), (10, 1)), 1)
            self._write("0", left, below + _LINE - 4)
            self.image.paste(Image.fromarray(ramp), (left + 16, below + _LINE))
            self._write(f"{scale_top:g} dE00", left + _CELL - 76, below + _LINE - 4)
        self._top += self._row_height


def contact_sheet(name: str, sources: Sequence[Place], matches: Sequence[Match]) -> bytes:
    small, top = sources[0].small, difference_scale(matches)
    sheet = _Sheet(small.width / small.height, len(sources) + len(matches))
    for source in sources:
        title = f"{source_title(source, sources)}: {name}, as {source.profile.name}, shown for {source.display.name}"
        sheet.add_row(title, [(LOOK, source.look, None), (FILE, source.file, source.surround)])
    for match in matches:
        place = match.place
        grey = np.asarray(Image.fromarray(place.look).convert("L").convert("RGB"))
        marked = np.where(match.outside[..., None], np.array(MARK, np.uint8), grey)
        cells = [
            (LOOK, place.look, None),
            (PLAIN, match.plain, None),
            (FILE, place.file, place.surround),
            (match.outside_caption, marked, None),
            (match.difference_caption, heat_colours(match.difference, top), None),
        ]
        sheet.add_row(match.title, cells, top)
    file = io.BytesIO()
    sheet.image.save(file, "PNG", icc_profile=icc_of(sources[0].display.device), compress_level=3)
    return file.getvalue()
