"""One resolution, stated wherever a reader may look for it."""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from xml.dom import minidom

from ..formats.format import Format
from ..formats.metadata import xmp
from ..formats.metadata.exif import exif_with_resolution
from ..formats.metadata.xmp_tree import property_nodes, set_text
from ..formats.picture import Metadata

# Texts and EXR attributes in which programs repeat it.
_COPIES = re.compile(r"(\w+:)?([xy]resolution|resolutionunit|dpi|[xy]?density)", re.IGNORECASE)
_INCHES = "2"


def with_resolution(metadata: Metadata, dpi: int, entry: Format, warn: Callable[[str], None]) -> Metadata:
    """Photoshop's own resource for it needs no care, since no output carries that."""
    x, y = metadata.resolution or (1, 1)
    if not math.isclose(x, y, rel_tol=0.01):
        warn(f"its pixels are not square ({x:g} x {y:g} an inch); --dpi makes them so")
    values = {"XResolution": f"{dpi}/1", "YResolution": f"{dpi}/1", "ResolutionUnit": _INCHES}

    def restate(rdf: minidom.Element) -> None:
        for node in property_nodes(rdf):
            if node.namespaceURI == xmp.TIFF and node.localName in values:
                set_text(node, values[node.localName])

    metadata = replace(
        metadata,
        resolution=(dpi, dpi),
        xmp=xmp.edited(metadata.xmp, restate, warn),
        text={keyword: text for keyword, text in metadata.text.items() if not _COPIES.fullmatch(keyword)},
        attributes={name: value for name, value in metadata.attributes.items() if not _COPIES.fullmatch(name)},
    )
    if metadata.exif or not entry.has_resolution:
        return replace(metadata, exif=exif_with_resolution(metadata))
    return metadata
