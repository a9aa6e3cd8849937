"""Subjects taken out of IPTC, Photoshop's resources, texts and EXR's attributes."""

from ...formats.exr.attributes import has_fixed_size
from ...formats.exr.header import Attributes
from ...formats.metadata import photoshop
from ...formats.metadata.iptc import DataSet, pack_data_sets, read_data_sets
from ...utilities.text import utf8_or_latin1
from .sieve import Sieve, is_credit

_IPTC_CREDITS = {(2, number) for number in (80, 85, 110, 115, 116, 118)}
_IPTC_KEYWORDS = ((2, 20), (2, 25))
_IPTC_PLACES = {(2, number) for number in (27, 90, 92, 95, 101)}
# The envelope's and the application's own data sets, and the numbers that describe a photograph.
_LAST_STANDARD = {1: 122, 2: 154, 3: 65}
_RASTERISED_CAPTION, _PHOTO_MECHANIC_MARKS = (2, 125), (2, 221)


def cleaned_iptc(block: bytes, sieve: Sieve) -> bytes | None:
    return pack_data_sets([each for each in read_data_sets(block) if not _takes_data_set(each, sieve)])


def _takes_data_set(data_set: DataSet, sieve: Sieve) -> bool:
    record, number = key = data_set.key
    label = f"IPTC {record}:{number}"
    if key in sieve.data_sets:
        if key in _IPTC_PLACES:
            sieve.note_name(data_set.text)
        return True
    if (number > _LAST_STANDARD.get(record, -1) and key != _PHOTO_MECHANIC_MARKS) or key == _RASTERISED_CAPTION:
        sieve.unreadable.append(label)
        return True
    takes = sieve.takes_keyword if key in _IPTC_KEYWORDS else sieve.takes_text
    return key not in _IPTC_CREDITS and takes(label, data_set.text)


def cleaned_resources(block: bytes, sieve: Sieve) -> bytes | None:
    """Their copies of EXIF, XMP and IPTC have gone already, as they do from every output."""
    kept = []
    for each in photoshop.read_resources(block):
        label = f"Photoshop resource {each.number}"
        text = each.name + b" " + (each.data.replace(b"\0", b"") if each.number in photoshop.TEXT_RESOURCES else b"")
        if not photoshop.is_understood(each):
            sieve.unreadable.append(label)
        elif not sieve.takes_text(label, utf8_or_latin1(text)):
            kept.append(each)
    return photoshop.pack_resources(kept) or None


def cleaned_texts(texts: dict[str, str], sieve: Sieve) -> dict[str, str]:
    kept: dict[str, str] = {}
    for keyword, text in texts.items():
        label = f"text {keyword}"
        if keyword.lower().startswith("raw profile type") or "makernote" in keyword.lower():
            sieve.unreadable.append(label)
        elif keyword.lower().endswith("keywords"):
            kept |= {keyword: words} if (words := sieve.kept_keywords(label, text)) else {}
        # PNG's Source is the device that made the picture.
        elif not _takes_named("Device" if keyword == "Source" else keyword, label, text, sieve):
            kept[keyword] = text
    return kept


def cleaned_attributes(attributes: Attributes, sieve: Sieve) -> Attributes:
    kept = {}
    for name, (kind, value) in attributes.items():
        label, is_text = f"attribute {name}", kind in ("string", "stringvector")
        if _takes_named(name, label, utf8_or_latin1(value) if is_text else "", sieve):
            continue
        if "makernote" not in name.lower() and (is_text or has_fixed_size(kind) or kind == "floatvector"):
            kept[name] = kind, value
        else:
            sieve.unreadable.append(label)
    return kept


def _takes_named(name: str, label: str, text: str, sieve: Sieve) -> bool:
    if is_credit(name):
        return False
    if sieve.takes_field(name):
        sieve.note_field(name, text)
        return True
    return sieve.takes_text(label, text)
