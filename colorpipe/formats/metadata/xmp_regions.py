"""Faces and other regions in XMP, which the Metadata Working Group places on the picture as it is stored."""

import contextlib
from xml.dom import minidom

from .turning import upright_point
from .xmp_tree import Property, fields, set_text, text_of

_REGIONS = "http://www.metadataworkinggroup.com/schemas/regions/"


def turn_regions(rdf: minidom.Element, orientation: int) -> None:
    if orientation == 1:
        return
    for element in rdf.getElementsByTagNameNS(_REGIONS, "*"):
        if element.localName in ("Area", "AppliedToDimensions"):
            with contextlib.suppress(ValueError):  # what is no number places nothing
                _turn({node.localName: node for node in fields(element)}, orientation)


def _turn(found: dict[str | None, Property], orientation: int) -> None:
    if "x" in found and "y" in found:
        centre = upright_point((float(text_of(found["x"])), float(text_of(found["y"]))), orientation)
        for name, value in zip("xy", centre, strict=True):
            set_text(found[name], f"{value:.8f}".rstrip("0").rstrip("."))
    if orientation > 4 and "w" in found and "h" in found:
        width, height = text_of(found["w"]), text_of(found["h"])
        set_text(found["w"], height)
        set_text(found["h"], width)
