"""OpenColorIO's colour spaces as devices. The library is loaded only when one is named."""

from ..base import Device

PREFIX = "ocio:"


def is_ocio_name(name: str) -> bool:
    return name.strip().lower().startswith(PREFIX)


def ocio_device(name: str) -> Device:
    """The device of "ocio:NAME". Raises ValueError."""
    from .config import find_space
    from .device import device_for

    return device_for(find_space(name.strip()[len(PREFIX) :]))


def prefix_hint(name: str) -> str | None:
    """The fix for a name that lacks only its prefix."""
    from ..named import DEVICES
    from .config import find_space

    if any(name.lower().replace("_", "") == own.replace("-", "") for own in DEVICES):
        return None  # our own name is the likelier
    try:
        return f"did you mean '{find_space(name).name}'?"
    except ValueError:
        return None
