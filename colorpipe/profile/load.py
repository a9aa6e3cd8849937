"""A built-in name, a YAML file or an ICC file to a checked Profile."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import colorpipe_profiles

from ..devices.base import Device
from ..devices.curves import HLG
from ..devices.icc.read import is_icc, is_printer
from ..devices.named import CINEMA_XYZ, DEVICES
from ..errors import ProfileError, cause, suggest
from ..utilities.text import decode_text, read_limited
from . import values
from .device import find_file, read_device
from .document import normal_key, parse_yaml
from .record import Profile
from .settings import Setting, Settings, read_keys, read_settings, resolve

BUILT_INS = Path(colorpipe_profiles.__file__).parent
MAX_PROFILE_BYTES = 1_000_000
MAX_EXTENDS = 32
ProfileLike = Profile | str | os.PathLike[str]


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
            found["lit_white"] = found["white"] = Setting(base.white, name)
    else:
        found = _gather(path, name, ())
    return resolve(name, found | read_settings(settings or {}))


def as_profile(profile: ProfileLike) -> Profile:
    if not isinstance(profile, (Profile, str, os.PathLike)):
        raise ProfileError(f"a {type(profile).__name__} is not a profile; give a name, a file or a Profile")
    return profile if isinstance(profile, Profile) else load_profile(profile)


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


def _gather(path: Path, label: str, chain: tuple[Path, ...]) -> Settings:
    document = _document(path, label)
    parent = document.pop("extends", None)
    own = read_keys(document, label, path.parent)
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
