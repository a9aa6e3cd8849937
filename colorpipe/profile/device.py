"""The `device` key: a name, an ICC file, "ocio:NAME", or primaries or a matrix with a white and transfer curves."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..colorimetry.cie import Chromaticity, xy_to_xyz
from ..devices.base import Device
from ..devices.curves import BT1886, CURVES, Curve, Gamma, Sampled
from ..devices.icc.read import MAX_ICC_BYTES, read_icc
from ..devices.matrix import MatrixDevice, Primaries, Rows, primaries_matrix, rows_of
from ..devices.named import DEVICES, PRIMARIES
from ..devices.ocio import is_ocio_name, ocio_device, prefix_hint
from ..errors import cause, suggest
from ..utilities.text import read_limited
from . import values

_EXAMPLE = "{primaries: [[0.64, 0.33], [0.30, 0.60], [0.15, 0.06]], white: D65, transfer: srgb}"
CHANNELS = ("red", "green", "blue")


def read_device(value: Any, folder: Path) -> Device:
    if not isinstance(value, str):
        return _custom(value)
    if values.word(value) in DEVICES:
        return DEVICES[values.word(value)]
    path = find_file(value, folder)
    if path is None:
        if is_ocio_name(value):
            return ocio_device(value)
        hint = prefix_hint(value)
        if Path(value).suffix and not hint:
            raise ValueError(f"there is no file {folder / value}")
        raise ValueError(f"'{value[:60]}' is neither a device nor an ICC file; {hint or suggest(value, DEVICES)}")
    try:
        return read_icc(read_limited(path, MAX_ICC_BYTES))
    except (OSError, ValueError) as error:
        raise ValueError(f"{path} is not a usable ICC profile: {cause(error)}") from error


def find_file(name: str, folder: Path) -> Path | None:
    """The file of that name, which may have been typed on Windows."""
    for spelling in (name, name.replace("\\", "/")):
        try:
            path = folder / Path(spelling).expanduser()
            if path.exists() and not path.is_dir():
                return path
        except (OSError, RuntimeError, ValueError):
            continue
    return None


def _primaries(value: Any) -> Primaries:
    if isinstance(value, str):
        return PRIMARIES[values.choice(value, PRIMARIES)]
    if isinstance(value, dict):
        named = {key[:1]: pair for key, pair in value.items()}
        value = [named[letter] for letter in "rgb"] if sorted(named) == ["b", "g", "r"] else None
    if isinstance(value, list) and len(value) == 6:
        value = [value[0:2], value[2:4], value[4:6]]
    if not isinstance(value, list) or len(value) != 3:
        raise ValueError(f"primaries are the [x, y] of red, green and blue, as in {_EXAMPLE}")
    return values.chromaticity(value[0]), values.chromaticity(value[1]), values.chromaticity(value[2])


def _matrix(value: Any, white: Chromaticity) -> Rows:
    if not isinstance(value, list) or [isinstance(row, list) and len(row) for row in value] != [3, 3, 3]:
        raise ValueError("a matrix is three rows, for X, Y and Z, of three numbers, for red, green and blue")
    matrix = np.array([[values.number(cell, -1000, 1000) for cell in row] for row in value])
    strengths = np.linalg.svd(matrix, compute_uv=False)
    if strengths[2] <= max(strengths[0] * 1e-4, 1e-6):
        raise ValueError("the matrix has no inverse")
    if np.linalg.solve(matrix, xy_to_xyz(white)).min() <= 0:
        raise ValueError("no positive signals give the white through this matrix; its rows are X, Y and Z")
    return rows_of(matrix)


def _sampled(value: list[Any]) -> Curve:
    light = [values.number(sample, 0, 1) for sample in value]
    if len(light) < 2 or light != sorted(light) or light[0] == light[-1] or light[-1] != 1:
        raise ValueError("a measured curve is the light at evenly spaced code values; it never falls, and ends at 1")
    return Sampled(tuple(light))


def _curves(value: Any) -> tuple[Curve, Curve, Curve]:
    if isinstance(value, dict) and "gamma" not in value:
        parts = values.mapping(value, CHANNELS, CHANNELS, "transfer: {red: 2.2, green: 2.3, blue: [0, 0.2, 1]}")
        return _curve(parts["red"]), _curve(parts["green"]), _curve(parts["blue"])
    return (_curve(value),) * 3


def _curve(value: Any) -> Curve:
    if isinstance(value, list):
        return _sampled(value)
    if isinstance(value, dict) and set(value) == {"gamma"}:
        value = value["gamma"]
    name = values.word(value).replace("bt.", "bt").replace("bt-", "bt")
    if name in CURVES:
        return CURVES[name]
    gamma = name.removeprefix("gamma").lstrip("-")
    return Gamma(values.number(gamma, 0.1, 10)) if gamma[:1].isdigit() else CURVES[values.choice(value, CURVES)]


def _custom(value: Any) -> Device:
    has_matrix = isinstance(value, dict) and "matrix" in value
    required = ("matrix" if has_matrix else "primaries", "white", "transfer")
    parts = values.mapping(value, ("primaries", "matrix", "white", "transfer"), required, _EXAMPLE)
    if has_matrix and "primaries" in parts:
        raise ValueError("primaries and matrix say the same thing twice; keep one")
    white = values.white(parts["white"])
    if has_matrix:
        rows = _matrix(parts["matrix"], white)
    else:
        rows = rows_of(primaries_matrix(_primaries(parts["primaries"]), white))
    return _named(MatrixDevice("custom", rows, white, _curves(parts["transfer"])))


def _named(device: Device) -> Device:
    return next((known for known in DEVICES.values() if known == device), device)


def _describe_curve(curve: Curve) -> Any:
    if name := next((name for name, known in CURVES.items() if known == curve), None):
        return name
    if isinstance(curve, Sampled):
        return list(curve.light)
    return curve.gamma if isinstance(curve, Gamma) else "measured"


def _has_primaries(device: MatrixDevice) -> bool:
    """Whether chromaticities and a white say all that the matrix does."""
    if not np.allclose(device.white_rgb, 1, rtol=0, atol=1e-9) or device.matrix.sum(axis=0).min() <= 0:
        return False
    return bool(device.primaries.min() >= -1 and device.primaries.max() <= 2)


def describe_device(device: Device, *, has_black: bool = True) -> Any:
    """For people and for JSON: the name, or what defines the device."""
    if not has_black and isinstance(device, MatrixDevice) and device.curve == Gamma(BT1886.gamma):
        device = _named(replace(device, curves=(BT1886,) * 3))  # only a raised black tells the two apart
    if device.name != "custom" or not isinstance(device, MatrixDevice):
        return device.name
    curves = [_describe_curve(curve) for curve in device.curves]
    key, numbers = ("primaries", device.primaries) if _has_primaries(device) else ("matrix", device.matrix)
    return {
        key: numbers.round(6).tolist(),
        "white": list(device.white),
        "transfer": curves[0] if device.curve else dict(zip(CHANNELS, curves, strict=True)),
    }
