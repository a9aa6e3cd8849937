"""Which layer of an EXR file to read: the finished picture, or the one that was asked for."""

import difflib
import re
from enum import IntEnum

from ..picture import Request
from .header import UINT, Part
from .layers import Kind, Layer, find_layers

# What renderers call the finished picture, most telling first. RenderMan's is Ci, and Karma's is C.
_FINISHED = ("combined", "beauty", "rgba", "rgb", "rgbcolor", "finalimage", "ci", "c", "final", "primary", "main")
_LIKELY = re.compile(r"beauty|combined|final|comp|result|rgba|^(image|colou?r|render|denois\w*|cf)$")
_LIGHTING = re.compile(
    r"diff|spec|gloss|refl|refr|trans|emi[st]|albedo|direct|light|shadow|occlusion|env|sss|subsurface|volume|coat"
    r"|sheen|noisy|background|^(ao|gi|bg)$"
)
_DATA = re.compile(
    r"crypto|depth|normal|position|motion|veloc|vector|matte|mask|index|variance|sample|(object|material|instance)id"
    r"|^(z|zback|[np]|[np](z|g|n|ref|world)|uvw?|st|id|mist|mv|a|alpha)$"
)
_USUAL_VIEW_LAYERS = ("viewlayer", "renderlayer")  # Blender's
_PLAIN_NAMES = ("", "rgb", "rgba", "default")
_MOST_LISTED = 12


class _Rank(IntEnum):
    COMPOSITE, FINISHED, LIKELY, PLAIN, UNKNOWN, LIGHTING, DATA, UNREADABLE = range(8)


def choose_layer(parts: list[Part], request: Request) -> tuple[Layer, bool, list[str]]:
    """The layer, whether the file has others, and a warning where the request left a choice."""
    if request.page is not None and not 1 <= request.page <= len(parts):
        raise ValueError(f"page {request.page} cannot be read: the last part is {len(parts)}")
    every = find_layers(parts)
    layers = [layer for layer in every if request.page in (None, layer.part + 1)]
    if not layers:
        raise ValueError("it has no channels")
    if request.layer is not None:
        layers = _named(layers, request.layer, parts)
    # Plain R, G and B are their part's own picture, whatever else it holds.
    with_plain = {layer.part for layer in layers if not layer.prefix and layer.kind in (Kind.RGB, Kind.CHROMA)}
    integers = [{name for name, (kind, *_) in part.channels().items() if kind == UINT} for part in parts]

    def order(layer: Layer) -> tuple[int, ...]:
        words = _words(layer)
        is_unreadable = parts[layer.part].is_deep or layer.colours[0] in integers[layer.part]
        rank = _Rank.UNREADABLE if is_unreadable else _rank(layer, words, is_alone=len(every) == 1)
        is_extra = bool(layer.prefix) and layer.part in with_plain
        return (
            max(rank, _Rank.UNKNOWN) if is_extra else rank,
            is_extra,
            layer.is_other_view,
            _FINISHED.index(words[-1]) if words[-1] in _FINISHED else len(_FINISHED),
            len(layer.colours) == 1,
            words[0] not in _USUAL_VIEW_LAYERS,
            bool(_LIGHTING.search(words[0])),
        )

    taken, *others = sorted(layers, key=order)
    is_data = order(taken)[0] == _Rank.DATA
    if is_data and taken.kind is not Kind.RGB and request.layer is None and (others or request.page is None):
        raise ValueError(f"it has neither R, G and B nor Y, only data; --layer reads one of {_listed(layers)}")
    others = [layer for layer in others if layer.colours != (taken.alpha,) or layer.part != taken.part]
    among = f"of its {len(parts)} parts, " if len(parts) > 1 and request.page is None else ""
    warning = f"{among}only the layer {taken.name!r} is read; --layer picks another: {_listed(others)}"
    return taken, len(every) > 1, [warning] * bool(others)


def _words(layer: Layer) -> list[str]:
    """The steps of its name in bare letters and digits, without that of its view."""
    name = layer.name.lower()
    if layer.view:
        name = re.sub(rf"(^|[._]){re.escape(layer.view.lower())}($|(?=\.))", "", name) or "rgb"
    return [re.sub(r"[\W_]", "", step) for step in name.split(".")]


def _rank(layer: Layer, words: list[str], *, is_alone: bool) -> _Rank:
    last = words[-1]
    # Nuke names a part by its layer and then its view, which is "main" unless it is in stereo.
    if last == "main" and len(words) > 1:
        last = words[-2]
    is_vector = layer.kind is Kind.XYZ and bool(layer.prefix)
    if is_vector or _DATA.search(last) or (layer.kind is Kind.LONE and not is_alone and last not in _FINISHED):
        return _Rank.DATA
    if last == "composite" or (words[0] == "composite" and last in _FINISHED):
        return _Rank.COMPOSITE
    if last in _FINISHED:
        return _Rank.FINISHED
    if _LIGHTING.search(last):
        return _Rank.LIGHTING
    return _Rank.LIKELY if _LIKELY.search(last) else _Rank.UNKNOWN if layer.prefix else _Rank.PLAIN


def _named(layers: list[Layer], name: str, parts: list[Part]) -> list[Layer]:
    """The layers that the name fits best: in full, in another case, or as a step of theirs, a part or a view."""
    word = name.casefold()
    for fits in (
        lambda layer: layer.name == name,
        lambda layer: layer.name.casefold() == word,
        lambda layer: word in _PLAIN_NAMES and not layer.prefix and layer.kind is not Kind.LONE,
        lambda layer: (
            f".{word}." in f".{layer.name}.".casefold()
            or word in (layer.view.casefold(), parts[layer.part].text("name").casefold())
        ),
    ):
        if found := list(filter(fits, layers)):
            return found
    spellings = {step.casefold(): layer.name for layer in layers for step in (*layer.name.split("."), layer.name)}
    near = difflib.get_close_matches(word, spellings, n=1)
    hint = f"did you mean {spellings[near[0]]!r}? It has" if near else "it has"
    raise ValueError(f"--layer: it has no layer {name!r}; {hint} {_listed(layers)}")


def _listed(layers: list[Layer]) -> str:
    more = len(layers) - _MOST_LISTED
    return ", ".join(repr(layer.name) for layer in layers[:_MOST_LISTED]) + f" and {more} more" * (more > 0)
