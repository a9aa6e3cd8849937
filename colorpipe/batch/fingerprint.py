"""Which colorpipe this is. Two commits can share a version, so the code and the built-in profiles are hashed."""

import hashlib
from functools import cache
from pathlib import Path

import colorpipe_profiles

from ..version import VERSION


@cache  # a worker keeps running the code that it first loaded, whatever is installed later
def fingerprint() -> str:
    digest = hashlib.sha256()
    for folder, pattern in (Path(__file__).parents[1], "**/*.py"), (Path(colorpipe_profiles.__file__).parent, "*.yaml"):
        for name in sorted(path.relative_to(folder).as_posix() for path in folder.glob(pattern)):
            if not Path(name).name.startswith("."):  # editors and macOS leave hidden files beside the real ones
                digest.update(name.encode() + b"\0" + (folder / name).read_bytes().replace(b"\r\n", b"\n") + b"\0")
    return f"{VERSION} ({digest.hexdigest()[:12]})"
