"""Make an image look the same somewhere else.

The names in `__all__` are the public API; every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import ColorpipeError, FileError, ProfileError, UsageError
from .version import VERSION

if TYPE_CHECKING:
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
    "load_profile",
    "render_file",
]

# Loaded on first use, so that `colorpipe --help` does not wait for numpy.
_HOMES = {
    "Options": "options",
    "Pipeline": "pipeline",
    "Profile": "profile",
    "load_profile": "profile",
    "render_file": "render",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'colorpipe' has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)
