"""Finds the gain map of a HEIF picture: ISO 21496-1's, through a `tmap` item, or Apple's auxiliary picture."""

import math
from collections.abc import Callable
from dataclasses import replace

from ...devices.curves import HLG, PQ
from ...devices.icc.read import read_icc
from ...devices.matrix import MatrixDevice
from ...devices.named import CICP_CURVES, CICP_UNSPECIFIED, from_cicp
from ...utilities.planes import Array
from ..bands import join_bands
from ..gain_map import GainMap, Recovery, scaled_rows
from ..gain_map_metadata import (
    APPLE_KIND,
    LATER_VERSION,
    UNSUPPORTED,
    accept_gain_map,
    from_adobe,
    from_apple,
    from_iso,
    reject_gain_map,
)
from ..picture import Picture, Request
from .colour import boxed_signal
from .container import Container, Item
from .extras import XMP_TYPE, auxiliary_kind, expanded, is_gain_map
from .geometry import geometry_of, shown_size, stored_size, transformed
from .primary import Primary, alpha_items

Opener = Callable[[Container, Request], tuple[Picture, Primary]]  # of a container's primary item
_Found = tuple[int, Recovery, MatrixDevice | None]  # the map's item, its metadata, and the other picture's colours
_TONE_MAP = b"tmap"


def with_base_as_primary(container: Container) -> Container:
    """A tmap item may be the primary one. Its base then takes its place, its geometry and its metadata."""
    number, derived = container.primary, container.items[container.primary]
    inputs = derived.references.get(b"dimg", [])
    if derived.kind != _TONE_MAP or not inputs or inputs[0] not in container.items:
        return container
    container = replace(container, primary=inputs[0], alternatives=[])
    parts = [container.items[each] for each in dict.fromkeys(inputs[:2]) if each in container.items]
    for item in (*parts, *alpha_items(container)):
        item.properties = item.properties + geometry_of(derived)
    for item in container.referring(b"cdsc", number):
        item.references[b"cdsc"].append(inputs[0])
    return container


def _colours(item: Item) -> MatrixDevice | None:
    """The primaries that a tmap item is tagged with; of its curve, only whether it is HDR counts."""
    profile, signal = item.find(b"colr", (b"prof", b"rICC")), boxed_signal([item])
    device = read_icc(profile[4:]) if profile else None
    if not isinstance(device, MatrixDevice) and signal and signal.primaries not in (0, CICP_UNSPECIFIED):
        device = from_cicp(signal.primaries, CICP_UNSPECIFIED)
    if not isinstance(device, MatrixDevice | None):
        raise ValueError(UNSUPPORTED)
    curve = CICP_CURVES.get(signal.transfer) if signal else None
    return device.with_curve(curve) if device and curve and curve in (PQ, HLG) else device


def _iso(container: Container, number: int) -> _Found:
    item = container.items[number]
    inputs = item.references.get(b"dimg", [])
    if len(inputs) != 2 or inputs[0] == inputs[1] or not container.items.keys() >= set(inputs):
        raise ValueError("it is missing")
    # By these two, a writer tells readers to leave the map alone; libavif does.
    if _TONE_MAP not in container.brands:
        raise ValueError("the file's type does not declare it (the brand tmap)")
    if any(number in group[group.index(inputs[0]) :] for group in container.alternatives if inputs[0] in group):
        raise ValueError("the file prefers the picture without it")
    if any((data := item.data)[:1]):
        raise ValueError(LATER_VERSION)
    recovery = from_iso(data[1:])
    try:
        return inputs[1], recovery, _colours(item)
    except ValueError as error:
        if recovery.uses_base_colours:
            return inputs[1], recovery, None
        raise ValueError(f"the colours that it is applied in cannot be read: {error}") from error


def _auxiliary(container: Container, number: int, picture: Picture) -> _Found:
    packets = (expanded(item) for item in container.referring(b"cdsc", number) if item.content_type == XMP_TYPE)
    packet = next(packets, b"").rstrip(b"\0")
    if auxiliary_kind(container.items[number]) == APPLE_KIND:
        return number, from_apple(packet, picture.metadata), None
    if recovery := from_adobe(packet):
        return number, recovery, None
    raise ValueError(UNSUPPORTED)


def _misfit(first: tuple[int, int], second: tuple[int, int]) -> float:
    """How far two shapes differ."""
    return abs(math.log(first[0] * second[1] / (first[1] * second[0])))


def _follows_base(item: Item, base: Item) -> bool:
    """Whether the map lies over the base as stored, and so takes its crop and turn.

    A map should have its own. But libavif copies the base's, crop and all, to a map of any size, and some writers
    give it none; then the shapes tell.
    """
    own, its = ([(one.name, one.body) for one in geometry_of(each)] for each in (item, base))
    if own == its:
        return True
    stored, shown = _misfit(stored_size(item), stored_size(base)), _misfit(shown_size(item), shown_size(base))
    if stored != shown:
        return stored < shown
    return not own and (not base.find(b"clap") or stored_size(item) == stored_size(base))


def _decoder(container: Container, number: int, request: Request, opener: Opener) -> Callable[[], Array]:
    item, base = container.items[number], container.items[container.primary]
    bare = replace(item, properties=[one for one in item.properties if one not in geometry_of(item)])
    stored, _ = opener(replace(container, items=container.items | {number: bare}, primary=number), request)
    follows_base, size = _follows_base(item, base), stored_size(base)

    def decode() -> Array:
        samples = join_bands(stored.bands(), stored.height)[..., : stored.channels]
        if follows_base and base.find(b"clap") and (stored.width, stored.height) != size:
            samples = scaled_rows(samples, range(size[1]), *size)  # the crop counts the base's pixels
        return transformed(samples, base if follows_base else item)

    return decode


def _candidates(container: Container) -> list[int]:
    """ISO's first: a recent iPhone writes both, and that one describes the map more fully."""
    items, primary = container.items, container.primary
    derived = [
        number
        for number, item in items.items()
        if item.kind == _TONE_MAP and (item.references.get(b"dimg") or [primary])[0] == primary
    ]
    auxiliary = [n for n, item in items.items() if primary in item.references.get(b"auxl", ()) and is_gain_map(item)]
    return derived[:1] + auxiliary[:1]


def attach_gain_map(picture: Picture, container: Container, request: Request, opener: Opener) -> None:
    faults = []
    for candidate in _candidates(container):
        try:
            is_iso = container.items[candidate].kind == _TONE_MAP
            number, recovery, colours = (
                _iso(container, candidate) if is_iso else _auxiliary(container, candidate, picture)
            )
            accept_gain_map(picture, GainMap(recovery, _decoder(container, number, request, opener), colours))
        except (ValueError, RuntimeError, EOFError, SyntaxError) as error:  # pi-heif raises all four
            faults.append(str(error).strip())
        else:
            picture.warnings += [f"Apple's gain map is used, since its ISO one cannot be: {each}" for each in faults]
            return
    if faults:
        reject_gain_map(picture, faults[0])
