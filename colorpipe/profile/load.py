"""A built-in name, a YAML file or an ICC file to a checked Profile."""

import json
import math
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import colorpipe_profiles
import numpy as np

from ..colorimetry.cie import D50_XY
from ..devices.base import Device
from ..devices.curves import HLG, PQ_LUMINANCE
from ..devices.icc.read import is_icc, is_printer
from ..devices.named import CINEMA_XYZ, DEVICES
from ..errors import ProfileError, cause, suggest
from ..models.conditions import SURROUNDS
from ..utilities.text import decode_text, read_limited
from . import values
from .device import find_file, read_device
from .document import normal_key, parse_yaml
from .record import Profile, with_encoding

BUILT_INS = Path(colorpipe_profiles.__file__).parent
MAX_PROFILE_BYTES = 1_000_000
MAX_EXTENDS = 32
ProfileLike = Profile | str | os.PathLike[str]

_READERS: dict[str, Callable[[Any], Any]] = {
    "description": values.text,
    "medium": lambda value: values.choice(value, ("display", "print", "slide")),
    "white": values.white,
    "luminance": values.luminance,
    "illuminance": lambda value: values.luminance(value, values.LUX_UNITS) / math.pi,
    "surround": values.surround,
    "adaptation": values.adaptation,
    "peak": values.luminance,
    "black": lambda value: values.number(value, 0, 1e9, values.LUMINANCE_UNITS),
    "flare": values.flare,
    "background": values.background,
    "adapting_luminance": values.luminance,
    "ambient": values.ambient,
}
KEYS = ("extends", "device", *_READERS)
# What a profile that extends nothing falls back on: the luminance and surround of srgb, print and slide.
_USUAL = {"display": (80.0, "dim"), "print": (500 / math.pi, "average"), "slide": (150.0, "dark")}


@dataclass(frozen=True)
class _Setting:
    value: Any
    origin: str


_Settings = dict[str, _Setting]


def built_in_names() -> list[str]:
    return sorted(path.stem for path in BUILT_INS.glob("*.yaml"))


def load_profile(profile: str | os.PathLike[str], settings: Mapping[str, Any] | None = None) -> Profile:
    """Load a built-in name, a YAML file or an ICC file; `settings` changes keys, as `--set` does."""
    name = os.fspath(profile)
    path = _locate(name, Path())
    if _is_icc_file(path):
        base = load_profile(_conditions_for(path))
        found = _gather(path, name, ())
        if base.medium == "display" and not {"white", "device"} & set(map(normal_key, settings or {})):
            found["lit_white"] = found["white"] = _Setting(base.white, name)
    else:
        found = _gather(path, name, ())
    return _resolve(name, found | read_settings(settings or {}))


def as_profile(profile: ProfileLike) -> Profile:
    if not isinstance(profile, (Profile, str, os.PathLike)):
        raise ProfileError(f"a {type(profile).__name__} is not a profile; give a name, a file or a Profile")
    return profile if isinstance(profile, Profile) else load_profile(profile)


def change_profile(profile: Profile, settings: Mapping[str, Any]) -> Profile:
    """A resolved profile with some keys changed. Values that stood at their defaults follow the change."""
    kept = {key: getattr(profile, key) for key in KEYS if hasattr(profile, key)}
    defaults = {"peak": profile.luminance, "adapting_luminance": profile.luminance / 5}
    kept = {key: value for key, value in kept.items() if key not in defaults or not math.isclose(value, defaults[key])}
    changes = read_settings(settings)
    device = changes.pop("device", None)
    found = {key: _Setting(value, profile.name) for key, value in (kept | {"lit_white": profile.lit_white}).items()}
    changed = replace(_resolve(profile.name, found | changes), adds_black=profile.adds_black and "black" not in changes)
    return with_encoding(changed, device.value) if device else changed


def profile_from_keys(name: str, keys: Mapping[str, str], device: Device, lit_white: str) -> Profile:
    """A profile whose device is already known; `lit_white` is the colour that the device's white has."""
    known = {"device": _Setting(device, name), "lit_white": read_settings({"white": lit_white}, name)["white"]}
    return _resolve(name, read_settings(keys, name) | known)


def _as_text(value: Any) -> str:
    def plain(value: Any) -> Any:
        if isinstance(value, np.ndarray) and value.ndim:
            return list(value)
        if isinstance(value, (np.ndarray, np.generic)):
            # By its shortest digits, so that a float32's 0.3127 is 0.3127.
            return float(str(value)) if value.dtype.kind == "f" else value.item()
        raise ValueError(f"a {type(value).__name__} is not a value; give text, a number, a list or a mapping")

    return os.fspath(value) if isinstance(value, (str, os.PathLike)) else json.dumps(value, default=plain)


def read_settings(settings: Mapping[str, Any], origin: str = "--set") -> _Settings:
    """Keys from outside a file. Text is read as YAML, so that '[0.31, 0.33]' is a list."""
    document: dict[str, Any] = {}
    for key, value in settings.items():
        key = normal_key(key)
        if key == "extends":
            raise ProfileError(f"{origin}: extends: cannot be set; name that profile in --from or --to")
        try:
            text = _as_text(value)
            parsed = parse_yaml(text) if text.lstrip()[:1] in ("[", "{") else text.strip()
            outer, _, inner = key.partition(".")  # as in ambient.share
            siblings = document[outer] if isinstance(document.get(outer), dict) else {}
            document[outer] = {**siblings, inner: parsed} if inner else parsed
        except ValueError as error:
            raise ProfileError(f"{origin}: {key}: {error}") from error
    return _read_keys(document, origin, Path())


def _locate(name: str, folder: Path) -> Path:
    if values.word(name) in built_in_names():
        return BUILT_INS / f"{values.word(name)}.yaml"
    if path := find_file(name, folder):
        return path
    if values.word(name) in DEVICES:
        raise ProfileError(
            f"'{name}' is a device, not a profile; to read a picture as that, use --assume {name}, "
            f"and to write it, for example --to srgb --set to.device={name}"
        )
    if Path(name).suffix:
        raise ProfileError(f"{folder / name}: no such profile file; `colorpipe profile list` shows the built-in ones")
    raise ProfileError(f"'{name}' is neither a built-in profile nor a file; {suggest(name, built_in_names())}")


def usual_conditions(device: Device) -> str:
    """The built-in profile in whose conditions a device's colours are seen, when nothing says otherwise."""
    if device.is_hdr:
        return "hdr-hlg" if device.curve == HLG else "hdr-pq"
    if device.channels == 4 or (device.icc and is_printer(device.icc)):
        return "print"
    return "cinema" if device == CINEMA_XYZ else "srgb"


def _conditions_for(icc_file: Path) -> str:
    try:
        return usual_conditions(read_device(icc_file.name, icc_file.parent))
    except ValueError:
        return "srgb"  # the fault is reported when its device is read


def _is_icc_file(path: Path) -> bool:
    try:
        head = b""
        if path.is_file():  # a pipe can be read only once
            with path.open("rb") as file:
                head = file.read(128)
    except OSError:
        return False
    return is_icc(head) or (bool(head) and path.suffix.lower() in (".icc", ".icm"))


def _document(path: Path, label: str) -> dict[str, Any]:
    if _is_icc_file(path):
        return {"extends": _conditions_for(path), "device": path.name, "description": path.name}
    try:
        document = parse_yaml(decode_text(read_limited(path, MAX_PROFILE_BYTES), label))
    except (OSError, ValueError) as error:
        raise ProfileError(f"{label}: {cause(error)}") from error
    if not isinstance(document, dict) or not document:
        raise ProfileError(f"{label}: not a profile; it needs 'key: value' lines, with a space after each colon")
    return document


def _gather(path: Path, label: str, chain: tuple[Path, ...]) -> _Settings:
    document = _document(path, label)
    parent = document.pop("extends", None)
    own = _read_keys(document, label, path.parent)
    if parent is None:
        return own
    chain = (*chain, path.resolve())
    try:
        parent_path = _locate(values.text(parent), path.parent)
    except (ProfileError, ValueError) as error:
        raise ProfileError(f"{label}: extends: {error}") from error
    if parent_path.resolve() in chain or len(chain) > MAX_EXTENDS:
        names = " -> ".join(link.name for link in (*chain, parent_path))
        raise ProfileError(f"{label}: extends: a cycle ({names}); make one of them extend a built-in profile")
    inherited = _gather(parent_path, parent if parent_path.parent == BUILT_INS else str(parent_path), chain)
    inherited.pop("description", None)
    return inherited | own


def _read_keys(document: dict[str, Any], origin: str, folder: Path) -> _Settings:
    if {"luminance", "illuminance"} <= set(document):
        raise ProfileError(f"{origin}: luminance and illuminance say the same thing twice; keep one")
    settings = {}
    for key, value in document.items():
        if key not in KEYS:
            raise ProfileError(f"{origin}: unknown key '{key[:60]}'; {suggest(key[:60], KEYS)}")
        try:
            if value == "" and key != "description":
                raise ValueError("has no value; give one or leave the key out")
            result = read_device(value, folder) if key == "device" else _READERS[key](value)
        except ValueError as error:
            raise ProfileError(f"{origin}: {key}: {error}") from error
        settings["luminance" if key == "illuminance" else key] = _Setting(result, origin)
    return settings


def _inherits_scene_peak(settings: _Settings, device: Device) -> bool:
    """A scene's peak belongs to its linear device. As another's largest code value, it would leave all black."""
    peak, chosen = settings.get("peak"), settings.get("device")
    is_inherited = peak and chosen and peak.origin != chosen.origin and peak.origin != "--set"
    return bool(peak and is_inherited and peak.value > PQ_LUMINANCE and not (device.is_linear or device.is_hdr))


def _resolve(name: str, settings: _Settings) -> Profile:
    given = {key: setting.value for key, setting in settings.items()}
    medium, device = given.get("medium", "display"), given.get("device", DEVICES["srgb"])
    usual_luminance, usual_surround = _USUAL[medium]
    luminance = given.get("luminance", usual_luminance)
    white = given.get("white", device.white if medium == "display" else D50_XY)
    if _inherits_scene_peak(settings, device):
        given["peak"] = luminance
    profile = Profile(
        name=name,
        description=given.get("description", ""),
        medium=medium,
        device=device,
        white=white,
        luminance=luminance,
        surround=given.get("surround", SURROUNDS[usual_surround]),
        adaptation=given.get("adaptation", 1.0),
        peak=given.get("peak", luminance),
        black=given.get("black", 0.0),
        flare=given.get("flare", 0.0),
        background=given.get("background", 20.0),
        adapting_luminance=given.get("adapting_luminance", luminance / 5),
        ambient=given.get("ambient"),
        lit_white=given.get("lit_white", device.white) if medium == "display" else white,
    )

    def refuse(key: str, problem: str) -> ProfileError:
        origins = dict.fromkeys([name, *(settings[k].origin for k in (key, "luminance") if k in settings)])
        return ProfileError(f"{' with '.join(origins)}: {key}: {problem}")

    if profile.peak < luminance:
        raise refuse("peak", f"{profile.peak:g} is below luminance ({luminance:g}); raise peak or lower luminance")
    if profile.black >= luminance:
        raise refuse("black", f"{profile.black:g} is not below luminance ({luminance:g}); both are in cd/m²")
    if device.is_hdr and profile.peak > PQ_LUMINANCE:
        raise refuse("peak", f"{profile.peak:g} is more than PQ and HLG can carry; use {PQ_LUMINANCE:g} or less")
    return profile
