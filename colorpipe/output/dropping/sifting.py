"""Metadata without the groups that --drop names."""

import re
from collections.abc import Callable, Collection
from dataclasses import replace

from ...formats.metadata import xmp
from ...formats.metadata.naming import listed
from ...formats.picture import Metadata
from .from_exif import cleaned_exif
from .from_others import cleaned_attributes, cleaned_iptc, cleaned_resources, cleaned_texts
from .from_xmp import clean_xmp, remove_exif_copies
from .groups import CONTAINERS, SUBJECTS
from .sieve import Sieve

Warn = Callable[[str], None]
# Texts and EXR attributes in which programs repeat a container's fields, by their prefixes.
_COPIES = {"exif": "exif|exifex|gps|tiff", "iptc": "iptc", "xmp": r"xmp\w*|dc|photoshop", "photoshop": "8bim"}


def without(metadata: Metadata, groups: Collection[str], warn: Warn) -> Metadata:
    """Takes metadata that has been corrected, and so is well-formed."""
    kept = _without_containers(metadata, groups, warn)
    if not (names := [name for name in groups if name in SUBJECTS]):
        return kept
    scout, sieve = (Sieve([SUBJECTS[name] for name in names]) for _ in range(2))
    # A keyword may repeat a name from a field that comes later, or from a container that has gone.
    _sifted(metadata, scout, lambda message: None)
    sieve.proper_names = scout.proper_names
    kept = _sifted(kept, sieve, warn)
    _report(sieve, f"--drop {','.join(names)}", warn)
    return kept


def _without_containers(metadata: Metadata, groups: Collection[str], warn: Warn) -> Metadata:
    metadata = replace(metadata, **{name: getattr(Metadata(), name) for name in CONTAINERS if name in groups})
    if "exif" in groups:
        metadata.xmp = xmp.edited(metadata.xmp, remove_exif_copies, warn)
    for name in _COPIES.keys() & groups:
        is_copy = re.compile(f"({_COPIES[name]}):", re.IGNORECASE).match
        metadata.text = {keyword: text for keyword, text in metadata.text.items() if not is_copy(keyword)}
        metadata.attributes = {key: value for key, value in metadata.attributes.items() if not is_copy(key)}
    return metadata


def _sifted(metadata: Metadata, sieve: Sieve, warn: Warn) -> Metadata:
    return replace(
        metadata,
        exif=metadata.exif and cleaned_exif(metadata.exif, sieve),
        xmp=xmp.edited(metadata.xmp, lambda rdf: clean_xmp(rdf, sieve), warn),
        iptc=cleaned_iptc(metadata.iptc or b"", sieve),
        photoshop=cleaned_resources(metadata.photoshop or b"", sieve),
        text=cleaned_texts(metadata.text, sieve),
        attributes=cleaned_attributes(metadata.attributes, sieve),
    )


def _report(sieve: Sieve, option: str, warn: Warn) -> None:
    if sieve.unreadable:
        warn(f"{option} also drops what cannot be read, and so cannot be cleaned: {listed(sieve.unreadable)}")
    if sieve.telling:
        warn(f"{option} also drops text that holds such data: {listed(sieve.telling)}")
    if sieve.mentions:
        warn(f"{option} keeps text that has a name from the dropped fields: {listed(sieve.mentions)}; --strip drops it")
