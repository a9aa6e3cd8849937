"""Profiles: a device and the conditions it is seen in."""

from .load import built_in_names, load_profile
from .record import Profile

__all__ = ["Profile", "built_in_names", "load_profile"]
