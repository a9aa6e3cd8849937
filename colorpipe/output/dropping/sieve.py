"""Decides, for any container, whether a field, a text or a keyword belongs to the subjects that are dropped."""

import re
from collections.abc import Iterable

from .groups import Subject

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+")
# Base64, or hex in lines: another file, perhaps with metadata of its own. Digests are shorter.
_ENCODED = re.compile(r"(?<![A-Za-z0-9+/])(?:[A-Za-z0-9+/][\r\n]{0,2}){132}")
# The names in JSON, XML or key=value that a program has put in a text.
_INNER_NAME = re.compile(r"""["']([\w:.-]{1,60})["']\s{0,3}:|<([\w:.-]{1,60})|(?<![\w:.-])([\w:.-]{1,60})=""")
_CREDIT = re.compile(r"(copyright|rights|artist|author|creator|credit|owner|creator contact info|license)")
_SHORTEST_NAME, _MOST_NAMES = 3, 200


def _words(name: str) -> str:
    return " ".join(_WORD.findall(name)).lower()


def _any_of(patterns: Iterable[str | None]) -> re.Pattern[str]:
    return re.compile("|".join(filter(None, patterns)) or "(?!)", re.IGNORECASE)


def is_credit(name: str) -> bool:
    """Who made the picture and who owns it stay, whatever they say."""
    return bool(_CREDIT.fullmatch(_words(name.rpartition(":")[2])))


class Sieve:
    def __init__(self, subjects: list[Subject]) -> None:
        self.exif_tags = {tag for each in subjects for tag in each.exif_tags}
        self.gps_tags = {tag for each in subjects for tag in each.gps_tags}
        self.data_sets = {key for each in subjects for key in each.data_sets}
        self._names = _any_of(each.names for each in subjects)
        self._namespaces = _any_of(each.namespaces for each in subjects)
        self._texts = _any_of(each.texts for each in subjects)
        self._keywords = _any_of(each.keywords for each in subjects)
        self._proper_fields = _any_of(each.proper_names for each in subjects)
        self.proper_names: set[str] = set()  # of places and people, from the fields that have gone; case-folded
        self.unreadable: list[str] = []  # what has gone because nothing tells what it holds
        self.telling: list[str] = []  # texts that have gone for what they say
        self.mentions: list[str] = []  # texts that stay, and have one of the proper names

    def takes_field(self, name: str, namespace: str = "") -> bool:
        last = re.split("[:/.]", name)[-1]  # as in exif:Make
        return bool(self._namespaces.search(namespace) or any(self._names.search(_words(n)) for n in {name, last}))

    def note_field(self, name: str, text: str) -> None:
        """Of a field that has gone."""
        if self._proper_fields.search(_words(name.rpartition(":")[2])):
            self.note_name(text)

    def note_name(self, text: str) -> None:
        if len(text := text.strip()) >= _SHORTEST_NAME and len(self.proper_names) < _MOST_NAMES:
            self.proper_names.add(text.casefold())

    def takes_text(self, label: str, text: str) -> bool:
        if _ENCODED.search(text):
            self.unreadable.append(label)
        elif self._texts.search(text) or any(self.takes_field("".join(n)) for n in set(_INNER_NAME.findall(text))):
            self.telling.append(label)
        else:
            folded = text.casefold()
            if any(name in folded and re.search(rf"\b{re.escape(name)}\b", folded) for name in self.proper_names):
                self.mentions.append(label)
            return False
        return True

    def takes_keyword(self, label: str, text: str) -> bool:
        """Geotaggers and face recognisers repeat their findings as keywords, some in trees: Places|France|Paris."""
        levels = [level.strip().casefold() for level in re.split(r"[|/\\]", text)]
        if len(levels) > 1 and self._keywords.fullmatch(levels[0]):
            for level in levels[1:]:
                self.note_name(level)
            return True
        return not self.proper_names.isdisjoint([text.strip().casefold(), *levels]) or self.takes_text(label, text)

    def kept_keywords(self, label: str, text: str) -> str:
        """Of a list in one text."""
        words = re.split("[,;\n]", text)
        if self._texts.search(text):  # which may span two of them
            self.telling.append(label)
            return ""
        kept = [word.strip() for word in words if not self.takes_keyword(label, word)]
        return text if len(kept) == len(words) else ";".join(kept)
