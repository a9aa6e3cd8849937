"""Colour appearance models. This table imports none of them, so that listing their names costs nothing."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ..conditions import Conditions
    from .base import Model


class Entry(NamedTuple):
    module: str
    class_name: str
    has_brightness: bool = False


MODELS = {
    "ciecam16": Entry("ciecam16", "Ciecam16", has_brightness=True),
    "hellwig": Entry("hellwig", "Hellwig", has_brightness=True),
    "rlab": Entry("rlab", "Rlab"),
    "rlab-lightness": Entry("rlab", "RlabLightness"),
    "cielab": Entry("cielab", "Cielab"),
}


def make_model(name: str, conditions: Conditions) -> Model:
    entry = MODELS[name]
    return getattr(import_module(f".{entry.module}", __name__), entry.class_name)(conditions)
