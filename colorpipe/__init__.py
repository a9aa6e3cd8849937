"""Make an image look the same somewhere else.

The names in `__all__` are the public API; every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import ColorpipeError, FileError, ProfileError, UsageError
from .version import VERSION

if TYPE_CHECKING:
    from .arrays.differences import difference
    from .arrays.images import read_image, write_image
    from .arrays.looks import appearance
    from .options import Options
    from .pipeline import Pipeline
    from .profile import Profile, load_profile
    from .render import render_file

__version__ = VERSION
__all__ = [
    "ColorpipeError",
    "FileError",
    "Options",
    "Pipeline",
    "Profile",
    "ProfileError",
    "UsageError",
    "appearance",
    "difference",
    "load_profile",
    "read_image",
    "render_file",
    "write_image",
]

# Loaded on first use, so that `colorpipe --help` does not wait for numpy.
_HOMES = {
    "Options": "options",
    "Pipeline": "pipeline",
    "Profile": "profile",
    "appearance": "arrays.looks",
    "difference": "arrays.differences",
    "load_profile": "profile",
    "read_image": "arrays.images",
    "render_file": "render",
    "write_image": "arrays.images",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'colorpipe' has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
