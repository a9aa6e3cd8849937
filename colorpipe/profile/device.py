"""The `device` key: a name, an ICC file, or primaries with a white and a transfer curve."""

from pathlib import Path
from typing import Any

from ..devices.base import Device
from ..devices.curves import CURVES, Curve, Gamma
from ..devices.icc import MAX_ICC_BYTES, read_icc
from ..devices.matrix import MatrixDevice, Primaries
from ..devices.named import DEVICES, PRIMARIES
from ..errors import cause, suggest
from ..text import read_limited
from . import values

_EXAMPLE = "{primaries: [[0.64, 0.33], [0.30, 0.60], [0.15, 0.06]], white: D65, transfer: srgb}"


def read_device(value: Any, folder: Path) -> Device:
    if not isinstance(value, str):
        return _custom(value)
    if values.word(value) in DEVICES:
        return DEVICES[values.word(value)]
    path = find_file(value, folder)
    if path is None:
        if Path(value).suffix:
            raise ValueError(f"there is no file {folder / value}")
        raise ValueError(f"'{value[:60]}' is neither a device nor an ICC file; {suggest(value, DEVICES)}")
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


def _curve(value: Any) -> Curve:
    if isinstance(value, dict) and set(value) == {"gamma"}:
        value = value["gamma"]
    name = values.word(value).replace("bt.", "bt").replace("bt-", "bt")
    if name in CURVES:
        return CURVES[name]
    gamma = name.removeprefix("gamma").lstrip("-")
    return Gamma(values.number(gamma, 0.1, 10)) if gamma[:1].isdigit() else CURVES[values.choice(value, CURVES)]


def _custom(value: Any) -> Device:
    keys = ("primaries", "white", "transfer")
    parts = values.mapping(value, keys, keys, _EXAMPLE)
    device = MatrixDevice.from_primaries(
        "custom", _primaries(parts["primaries"]), values.white(parts["white"]), _curve(parts["transfer"])
    )
    return next((known for known in DEVICES.values() if known == device), device)


def describe_device(device: Device) -> Any:
    """For people and for JSON: the name, or what defines the device."""
    if device.name != "custom" or not isinstance(device, MatrixDevice):
        return device.name
    transfer = next((name for name, curve in CURVES.items() if curve == device.curve), "measured")
    return {
        "primaries": device.primaries.round(6).tolist(),
        "white": list(device.white),
        "transfer": device.curve.gamma if transfer == "measured" and isinstance(device.curve, Gamma) else transfer,
    }
