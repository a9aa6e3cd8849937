"""The eight orientations of TIFF and EXIF."""

from typing import TypeVar

from ..utilities.planes import Array

T = TypeVar("T")


def upright_pair(pair: tuple[T, T], orientation: int) -> tuple[T, T]:
    """A stored width and height, or two resolutions, as they are once the picture is upright."""
    return (pair[1], pair[0]) if orientation > 4 else pair


def upright(pixels: Array, orientation: int) -> Array:
    """A view of the stored pixels, turned and mirrored as the orientation asks."""
    if orientation > 4:
        pixels = pixels.swapaxes(0, 1)
    if orientation in (2, 3, 6, 7):
        pixels = pixels[:, ::-1]
    return pixels[::-1] if orientation in (3, 4, 7, 8) else pixels
