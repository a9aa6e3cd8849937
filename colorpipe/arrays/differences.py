"""How different two sets of colours are."""

import numpy as np
from numpy.typing import ArrayLike

from ..compare.sides import colorimetry_of
from ..devices.codes import checked_codes, precision_of, tiles_of
from ..errors import UsageError, suggest
from ..measure import METRICS, PPD_RANGE, USUAL_PPD
from ..measure.difference import difference as measure
from ..measure.spaces import reference_conditions
from ..profile.load import ProfileLike, as_profile
from ..profile.record import Profile
from ..source.pixels import ROUNDING
from ..utilities.planes import TILE, Array


def _usual_metric(profile: Profile, *sides: Array) -> str:
    if profile.device.is_linear:
        is_hdr = any(xyz[1].max(initial=0) > ROUNDING for xyz in sides)
    else:
        is_hdr = profile.device.is_hdr or profile.peak > profile.luminance
    return "itp" if is_hdr else "de2000"


def _blurred(sides: list[Array], shape: tuple[int, ...], ppd: float) -> list[Array]:
    from ..measure.eye_blur import EyeBlur

    if len(shape) < 2 or 0 in shape:
        raise UsageError("s-cielab compares pictures: give arrays of the shape (..., height, width, channels)")
    if not PPD_RANGE[0] <= ppd <= PPD_RANGE[1]:
        raise UsageError(f"ppd: give a number from {PPD_RANGE[0]} to {PPD_RANGE[1]}")
    blur = EyeBlur(ppd)
    stacks = (xyz.reshape(3, -1, *shape[-2:]).swapaxes(0, 1) for xyz in sides)
    return [np.hstack([blur(picture).reshape(3, -1) for picture in stack]) for stack in stacks]


def difference(
    a: ArrayLike, b: ArrayLike, profile: ProfileLike, metric: str | None = None, *, ppd: float = USUAL_PPD
) -> Array:
    """The colour difference of each pair of code values: what `colorpipe diff` sums up.

    The metric defaults to de2000, and to itp for HDR. The two arrays are broadcast together.
    """
    if metric is not None and metric not in METRICS:
        raise UsageError(f"metric: '{metric}' is not known; {suggest(str(metric), METRICS)}")
    place = as_profile(profile)
    first, second = checked_codes(a, place.device), checked_codes(b, place.device)
    try:
        first, second = np.broadcast_arrays(first, second)
    except ValueError as error:
        raise UsageError(f"the shapes differ: {first.shape} and {second.shape}") from error
    shape, light = first.shape[:-1], colorimetry_of(place)
    precision = np.float64 if np.float64 in (precision_of(first), precision_of(second)) else np.float32
    sides: list[Array] = [np.empty((3, first.size // place.device.channels), precision) for _ in range(2)]
    for xyz, codes in zip(sides, (first, second), strict=True):
        for part, code in tiles_of(codes, precision):
            xyz[:, part] = light.decode(code)

    metric = metric or _usual_metric(place, *sides)
    one, other = _blurred(sides, shape, ppd) if METRICS[metric].is_spatial else sides
    result, conditions = np.empty(one.shape[1], precision), reference_conditions(place.luminance)
    for part in (slice(start, start + TILE) for start in range(0, len(result), TILE)):
        result[part] = measure(metric, one[:, part], other[:, part], conditions)
    return result.reshape(shape)
