"""What AVIF and HEIC share: the primary picture's parts, and a file of them alone for the decoder."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...devices.named import CICP_UNSPECIFIED
from ...utilities.planes import Array
from ...utilities.samples import full_range
from ..bands import split_bands
from ..picture import Picture, Request
from .colour import boxed_signal, colour_box, merged_signal, read_colour
from .container import Container, Item, Property
from .extras import ALPHA_KINDS, auxiliary_kind, read_extras
from .geometry import GEOMETRY, orientation_of_item, shown_size, stored_size
from .narrow import has_super_whites, is_above_white, luma_weights, widened
from .packing import pack
from .stream import Signal, Stream

_DERIVED_KINDS = (b"grid", b"iden", b"iovl")
_DEEPEST_DERIVATION, _MOST_TILES = 4, 1 << 16
_CODING = (b"av1C", b"hvcC", b"ispe", b"pixi", b"auxC", b"a1op", b"a1lx", b"lsel")
_DESCRIPTIVE = (b"colr", b"clli", b"mdcv", b"pasp")
_BT601_MATRIX = 6


def coded_items(container: Container, item: Item, request: Request) -> list[Item]:
    """The item itself, or the tiles that it is made of. Every size on the way is checked against the limit."""
    level = [item]
    for _ in range(_DEEPEST_DERIVATION):
        for part in level:
            request.check_size(*stored_size(part))
            if part.kind == b"grid":
                grid, size = part.data, 4 if part.data[1:2] == b"\1" else 2
                request.check_size(int.from_bytes(grid[4 : 4 + size]), int.from_bytes(grid[4 + size : 4 + 2 * size]))
        if level[0].kind not in _DERIVED_KINDS:
            return level
        numbers = dict.fromkeys(number for part in level for number in part.references.get(b"dimg", ()))
        if not 0 < len(numbers) <= _MOST_TILES or not numbers.keys() <= container.items.keys():
            break
        level = [container.items[number] for number in numbers]
    raise ValueError("its tiles are missing or damaged")


def alpha_items(container: Container) -> list[Item]:
    """The primary picture's alpha, which a grid may have tile by tile."""
    owners = {container.primary, *container.items[container.primary].references.get(b"dimg", ())}
    return [
        item
        for item in container.items.values()
        if owners.intersection(item.references.get(b"auxl", ())) and auxiliary_kind(item) in ALPHA_KINDS
    ]


class Primary:
    """The primary picture, given its first tile and what that tile's stream says."""

    def __init__(self, container: Container, tile: Item, stream: Stream, *, is_grey: bool) -> None:
        self.container, self.item, self._stream = container, container.items[container.primary], stream
        self._described, self._warnings = [self.item, tile], list[str]()
        try:
            boxed = boxed_signal(self._described) or Signal()
        except ValueError as error:
            boxed = Signal()
            self._warnings.append(str(error))
        if tile.kind == b"hvc1" and boxed == Signal(is_full_range=True):
            boxed = Signal()  # libheif writes this for no box at all
        self.signal = merged_signal(boxed, stream)
        if boxed.is_full_range is False and stream.signal.is_full_range:
            self._warnings.append("its colour box says narrow range and is followed, but its stream says full range")
        weights = np.ones((1, 1)) if is_grey else luma_weights(self.signal)
        self._weights = weights if has_super_whites(self.signal) else None
        if has_super_whites(self.signal) and weights is None:
            self._warnings.append(f"with CICP matrix {self.signal.matrix}, any signal above 100% is clipped")
        self._drop_bad_crop()

    @property
    def has_super_whites(self) -> bool:
        return self._weights is not None

    def _drop_bad_crop(self) -> None:
        try:
            shown_size(self.item)
        except ValueError as error:
            for item in (self.item, *alpha_items(self.container)):
                item.properties = [one for one in item.properties if one.name != b"clap"]
            self._warnings.append(f"{error}, so the whole picture is read")

    def alone(self, brand: bytes, *, with_geometry: bool, as_full_range: bool = False) -> bytes:
        """A file with only what makes the pixels, since decoders refuse one for a fault in anything else."""
        items, signal = self.container.items, self.signal
        if as_full_range:
            matrix = _BT601_MATRIX if signal.matrix == CICP_UNSPECIFIED else signal.matrix
            signal = replace(signal, matrix=matrix, is_full_range=True)
        alphas = {id(item) for item in alpha_items(self.container)}
        colours = self._with_inputs([self.container.primary])
        wanted = colours + self._with_inputs([number for number, item in items.items() if id(item) in alphas])
        numbers = {old: new for new, old in enumerate(sorted(set(wanted)), 1)}
        # A decoder that divides by alpha would do so before the range is widened.
        links = (b"dimg", b"auxl") + (b"prem",) * (brand == b"heic" or not self.has_super_whites)
        kept, is_colour = {}, set(colours)
        for old, new in numbers.items():
            properties = [one for one in items[old].properties if _makes_pixels(one, with_geometry)]
            if old in is_colour and signal.is_full_range is not None:
                properties.insert(0, colour_box(signal))
            references = {
                kind: targets
                for kind in links
                if (targets := [numbers[each] for each in items[old].references.get(kind, ()) if each in numbers])
            }
            kept[new] = replace(items[old], properties=properties, references=references)
        file_type = brand + bytes(4) + b"mif1" + brand
        return b"".join(pack(file_type, Container(kept, numbers[self.container.primary])))

    def _with_inputs(self, level: list[int]) -> list[int]:
        items, found = self.container.items, list(level)
        for _ in range(_DEEPEST_DERIVATION):
            inputs = {each for number in level for each in items[number].references.get(b"dimg", ())}
            found += (level := list(inputs & items.keys()))
        return found

    def bands(self, pixels: Array, bits: int, as_full_range: Callable[[], Array]) -> Iterator[Array]:
        """From what the decoder gave. Where it may have clipped, it is asked again for the file's own code values."""
        weights = self._weights
        if weights is not None and len(weights) == 1 and pixels.shape[2] > 2:
            weights = np.eye(3)  # grey that was decoded as RGB
        if weights is not None and pixels[..., : len(weights)].max() == (1 << bits) - 1:
            codes = as_full_range()
            if any(is_above_white(band, weights, bits) for band in split_bands(codes)):
                return (widened(band, weights, bits) for band in split_bands(codes))
        return (full_range(band, bits) for band in split_bands(pixels))

    def describe(self, picture: Picture, request: Request) -> None:
        """Give the picture its tags, metadata and warnings."""
        if request.page not in (None, 1):
            raise ValueError(f"page {request.page} cannot be read: only the primary picture can")
        picture.warnings += self._warnings
        if self.container.is_ragged:
            picture.warnings.append("its end is damaged or has stray bytes, but all its pixels were found")
        read_colour(picture, self._described, self.signal, self._stream)
        picture.tags.has_super_whites = self.has_super_whites
        picture.orientation = orientation_of_item(self.item)
        read_extras(picture, self.container, request)


def _makes_pixels(one: Property, with_geometry: bool) -> bool:
    if one.name in GEOMETRY:
        return with_geometry
    return one.name in _CODING or (one.is_essential and one.name not in _DESCRIPTIVE)
