"""Where a point of the stored picture lies once the picture is upright."""

from ..orientation import upright_pair


def upright_point(point: tuple[float, float], orientation: int, size: tuple[int, int] = (1, 1)) -> tuple[float, float]:
    """x and y run from the top left corner, in units of which the upright picture has `size`."""
    x, y = upright_pair(point, orientation)
    return size[0] - x if orientation in (2, 3, 6, 7) else x, size[1] - y if orientation in (3, 4, 7, 8) else y
