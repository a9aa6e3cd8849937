"""Find a colour space: in the configuration that $OCIO names, or else in OpenColorIO's studio configuration."""

import difflib
import os
import re
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import PyOpenColorIO as ocio

from ...errors import cause
from ...utilities.protection import note_input
from ...utilities.text import printable
from . import PREFIX
from .conversion import ERRORS, Conversion

_ACES, _XYZ = "aces_interchange", "cie_xyz_d65_interchange"


class Space(NamedTuple):
    name: str  # with its prefix
    conversion: Conversion
    is_scene: bool  # else display-referred
    encoding: str  # as the configuration says, if it does


class _Config(NamedTuple):
    label: str
    content: Any


@cache
def _studio() -> _Config:
    return _Config("OpenColorIO's studio configuration", ocio.Config.CreateFromFile("ocio://studio-config-latest"))


def _configs() -> list[_Config]:
    """A broken $OCIO is not passed over, since it may give a built-in name another meaning."""
    if not (place := os.environ.get("OCIO", "").strip()):
        return [_studio()]
    label, fix = f"$OCIO ({printable(place)})", "correct it, or unset it to use the built-in spaces"
    if not place.startswith("ocio://"):
        if not os.path.isfile(place):
            raise ValueError(f"{label} is not a file; {fix}")
        note_input(place)
    ocio.ClearAllCaches()  # it remembers LUT files by name, though they may have changed
    try:
        return [_Config(label, ocio.Config.CreateFromFile(place)), _studio()]
    except ERRORS as error:
        raise ValueError(f"{label} cannot be read: {cause(error).rstrip('.')}; {fix}") from error


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def _near(name: str, configs: list[_Config]) -> list[str]:
    """Up to three names: those that hold all the words given, or else those that are spelt most alike."""
    wanted, words = _letters(name), [_letters(word) for word in name.split()]
    ranks: dict[str, tuple[bool, float]] = {}
    for config in configs:
        for space in config.content.getColorSpaces(ocio.SEARCH_REFERENCE_SPACE_ALL, ocio.COLORSPACE_ALL):
            spellings = [_letters(each) for each in (space.getName(), *space.getAliases())]
            holds = len(wanted) > 2 and any(all(word in each for word in words) for each in spellings)
            likeness = max(difflib.SequenceMatcher(None, wanted, each).ratio() for each in spellings)
            if (holds or likeness >= 0.6) and not space.isData():
                ranks.setdefault(space.getName(), (holds or likeness >= 0.9, likeness))
    return sorted(ranks, key=ranks.__getitem__, reverse=True)[:3]


def _unknown(name: str, configs: list[_Config]) -> ValueError:
    if any(config.content.getNamedTransform(name) for config in configs):
        problem = f"'{name}' is a named transform, which has no primaries, and not a colour space"
        name = name.removesuffix("Curve")
    else:
        problem = f"there is no colour space '{name}' in {' or '.join(config.label for config in configs)}"
    near = " or ".join(f"'{PREFIX}{printable(each)}'" for each in _near(name, configs))
    fix = f"did you mean {near}?" if near else f"name one as in '{PREFIX}S-Log3 S-Gamut3.Cine' or '{PREFIX}ARRI LogC4'"
    return ValueError(f"{problem}; {fix}")


def _is_scene(space: Any) -> bool:
    return bool(space.getReferenceSpaceType() == ocio.REFERENCE_SPACE_SCENE)


def _role_for(space: Any, config: _Config) -> str:
    aces, xyz = (config.content.getColorSpace(role) for role in (_ACES, _XYZ))
    # From a scene to a display's XYZ, OpenColorIO would put a view transform in between.
    role = _XYZ if not _is_scene(space) or (not aces and xyz and _is_scene(xyz)) else _ACES
    if not (target := aces if role == _ACES else xyz) or target.isData():
        raise ValueError(
            f"{config.label} has no colour space in the role {role}, so nothing says what colours "
            f"'{space.getName()}' holds; add that role, or unset $OCIO to use the built-in spaces"
        )
    return role


def _read(space: Any, name: str, config: _Config) -> Space:
    if space.isData():
        raise ValueError(f"'{name}' is for data, such as normals or depth, and has no colours; name a colour space")
    role = _role_for(space, config)
    try:
        processor = config.content.getProcessor(space.getName(), role)
        conversion = Conversion.of(processor, config.content, is_aces=role == _ACES)
    except ERRORS as error:
        raise ValueError(f"'{name}' of {config.label} cannot be used: {cause(error)}") from error
    for file in processor.getProcessorMetadata().getFiles():
        note_input(Path(file))
    return Space(name, conversion, _is_scene(space), space.getEncoding().lower())


def find_space(name: str) -> Space:
    """By its name, an alias or a role, in any letter case; inactive ones too. Raises ValueError."""
    name, configs = printable(name.strip().strip("\"'“”‘’"))[:200], _configs()  # noqa: RUF001
    for config in configs:
        # Some aliases begin with our prefix themselves.
        if name and (space := config.content.getColorSpace(name) or config.content.getColorSpace(PREFIX + name)):
            # The device's name must lead back to this space, and not to the user's own of that name.
            is_hidden = config is not configs[0] and configs[0].content.getColorSpace(space.getName())
            return _read(space, PREFIX + (name if is_hidden else printable(space.getName())), config)
    raise _unknown(name, configs)
