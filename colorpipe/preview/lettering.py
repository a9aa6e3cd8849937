"""Text as pixels, for the contact sheet."""

import contextlib
import textwrap

from PIL import Image, ImageDraw, ImageFont

from ..utilities.text import printable

_INK = (17, 17, 17)
_LEADING = 1.35  # of the font's size
_LONGEST = 600  # characters


def _system_font(size: int) -> ImageFont.FreeTypeFont | None:
    for name in ("DejaVuSans.ttf", "NotoSans-Regular.ttf", "Arial.ttf"):
        with contextlib.suppress(OSError):
            return ImageFont.truetype(name, size)
    return None


def lettering(text: str, size: int, width: int, paper: tuple[int, int, int]) -> Image.Image:
    """The text in as many lines as that width needs."""
    text = printable(text)[:_LONGEST]
    system_font = None if text.isascii() else _system_font(size)
    if not system_font:
        # Pillow's own font has little beyond ASCII, and would draw boxes.
        text = text.encode("ascii", "backslashreplace").decode()
    font, lines = system_font or ImageFont.load_default(size), [text]
    columns = len(text)
    while columns > 1 and (widest := max(map(font.getlength, lines), default=0)) > width:
        columns = max(1, min(columns - 1, round(columns * width / widest) + 4))
        lines = textwrap.wrap(text, columns)
    step = round(size * _LEADING)
    image = Image.new("RGB", (width, step * len(lines)), paper)
    for number, line in enumerate(lines):
        ImageDraw.Draw(image).text((0, number * step), line, _INK, font)
    return image
