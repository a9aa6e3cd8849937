"""Metadata fitted to a format: what has no place there moves into XMP, or is named in a warning."""

from collections.abc import Callable
from dataclasses import replace

from ..formats.format import Format
from ..formats.metadata import photoshop
from ..formats.metadata.naming import listed
from ..formats.metadata.xmp_equivalents import of_iptc, of_text, with_equivalents
from ..formats.picture import Metadata
from ..utilities.text import utf8_or_latin1

# What programs note of every file that they write. A new file has lost nothing by not repeating it.
_HOUSEKEEPING = {"capdate", "utcoffset", "software", "exif:imagehistory"}


def carried(metadata: Metadata, entry: Format, warn: Callable[[str], None], *, may_add_xmp: bool) -> Metadata:
    kept = replace(
        metadata,
        iptc=metadata.iptc if "iptc" in entry.carries else None,
        photoshop=metadata.photoshop if "photoshop" in entry.carries else None,
        text={keyword: text for keyword, text in metadata.text.items() if _holds_text(entry, keyword)},
        attributes=metadata.attributes if "attributes" in entry.carries else {},
    )
    lost = Metadata(
        iptc=None if kept.iptc else metadata.iptc,
        photoshop=None if kept.photoshop else metadata.photoshop,
        text={keyword: text for keyword, text in metadata.text.items() if keyword not in kept.text},
        attributes={} if kept.attributes else metadata.attributes,
    )
    names = ["IPTC block"] if lost.iptc else []
    if may_add_xmp:
        kept.xmp, names = _moved_into_xmp(kept.xmp, lost) or (kept.xmp, names)
    for name in (*names, *_names(lost)):
        warn(f"its {name} is not carried over to {entry.name}")
    return kept


def _holds_text(entry: Format, keyword: str) -> bool:
    return "text" in entry.carries and (entry.text_keywords is None or keyword in entry.text_keywords)


def _moved_into_xmp(packet: bytes | None, lost: Metadata) -> tuple[bytes | None, list[str]] | None:
    """The new packet, and what is still lost of IPTC; None if there is no room. What has moved leaves `lost`."""
    from_iptc, others = of_iptc(lost.iptc or b"")
    strings = {name: utf8_or_latin1(value) for name, (kind, value) in lost.attributes.items() if kind == "string"}
    from_texts = {name: found for name, text in (strings | lost.text).items() if (found := of_text(name, text))}
    if wanted := [*from_iptc, *from_texts.values()]:
        try:
            packet, agreed = with_equivalents(packet, wanted)
        except ValueError:
            return None
        moved = {name for name, each in from_texts.items() if each in agreed}
        lost.text = {keyword: text for keyword, text in lost.text.items() if keyword not in moved}
        lost.attributes = {name: value for name, value in lost.attributes.items() if name not in moved}
    return packet, [f"IPTC without an XMP equivalent ({listed(others)})"] if others else []


def _names(lost: Metadata) -> list[str]:
    names = []
    if kinds := photoshop.corrected_resources(lost.photoshop or b"", (1, 1), 1, lambda message: None)[1]:
        names.append(f"Photoshop data ({listed(kinds)})")
    if set(map(str.lower, lost.text)) - _HOUSEKEEPING:
        names.append("comment" if list(lost.text) == ["Comment"] else f"text ({listed(lost.text)})")
    if set(map(str.lower, lost.attributes)) - _HOUSEKEEPING:
        names.append(f"EXR header ({listed(lost.attributes)})")
    return names
