"""Reads OpenEXR. The picture is the data window of one layer."""

import math
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from ...utilities.planes import Array
from ..bands import split_bands
from ..picture import DEPTH_TYPES, Alpha, Picture, Request
from .attributes import read_metadata
from .choice import choose_layer
from .chroma import rgb_planes
from .colour import luminance_weights, read_colour, with_shared
from .decode import decode_planes, decode_subsampled
from .header import FLOAT, HALF, UINT
from .layers import Kind
from .layout import read_layout
from .single_part import single_part


def read(file: BinaryIO, request: Request) -> Picture:
    layout = read_layout(file)
    layer, has_others, warnings = choose_layer(layout.parts, request)
    part = with_shared(layout.parts[layer.part], layout.parts[0])
    if part.is_deep:
        raise ValueError("it is a deep image, with many samples a pixel; flatten it first")
    width, height = part.size()
    request.check_size(width, height)
    if part.is_tiled and math.prod(part.numbers("tiles", "IIx")) > max(request.max_pixels, 1 << 20):
        raise ValueError("its tiles are larger than the limit on pixels; --max-pixels raises it")
    channels, has_chroma = part.channels(), layer.kind is Kind.CHROMA
    names = [*layer.colours, *filter(None, [layer.alpha])]
    for name in names:
        _check_channel(name, *channels[name], may_be_subsampled=has_chroma and name in layer.colours[1:])
    depth = "half" if all(channels[name][0] == HALF for name in names) else "float"

    def bands() -> Iterator[Array]:
        source, kind = single_part(file, layout, layer.part), DEPTH_TYPES[depth]
        for planes in [decode_subsampled(source, names)] if has_chroma else decode_planes(source, part, names):
            if has_chroma:
                planes[:3] = rgb_planes(planes[:3], luminance_weights(part), kind)
            yield from split_bands(np.stack(planes, axis=2, dtype=kind))

    picture = Picture("EXR", width, height, len(layer.colours), depth, bands, warnings=[*warnings, *layout.warnings])
    picture.alpha = Alpha.PREMULTIPLIED if layer.alpha else Alpha.NONE
    picture.layer = layer.name if has_others else None
    picture.metadata.windows = (part.numbers("dataWindow", "4i"), part.numbers("displayWindow", "4i"))
    read_colour(picture, part, is_xyz=layer.kind is Kind.XYZ and not layer.prefix)
    read_metadata(picture, part)
    return picture


def _check_channel(name: str, kind: int, x_step: int, y_step: int, *, may_be_subsampled: bool) -> None:
    if kind not in (HALF, FLOAT):
        raise ValueError(f"its channel {name!a} {'holds integers, not light' if kind == UINT else 'is damaged'}")
    if (x_step, y_step) != (1, 1) and not (may_be_subsampled and min(x_step, y_step) > 0):
        raise ValueError(f"its channel {name!a} is subsampled, which only chroma may be")
