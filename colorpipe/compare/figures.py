"""One pair's pictures and heat maps as HTML figures."""

import io
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from ..errors import ColorpipeError
from ..measure import METRICS
from ..measure.ramp import heat_colours, html_scale, scale_top
from ..utilities.markup import as_text, data_address
from ..utilities.samples import quantise
from .heat_map import HeatMap
from .run import Outcome
from .sides import Method
from .thumbnails import Thumbnail, thumbnail_alone, thumbnails_of_pair

_LARGEST_LOSSLESS = 100_000  # bytes
_SMALLEST_SMOOTH = 256  # pixels; a smaller picture is enlarged as squares
_TOP_PERCENTILE = 99.5  # so that a few wild pixels do not leave the rest of a map black
_RAMP = heat_colours(np.linspace(0, 1, 256), 1)


def _encoded(image: Image.Image, kind: str, **settings: Any) -> str:
    file = io.BytesIO()
    image.save(file, kind, **settings)
    return data_address(file.getvalue(), kind)


def _figure(image: Image.Image, address: str, name: str, caption: str, mark: str = "") -> str:
    style = f"--aspect:{image.width / image.height:.5f}"
    kind = "frame squares" if max(image.size) < _SMALLEST_SMOOTH else "frame"
    return (
        f'<figure><div class="{kind}" style="{style}"><img src="{address}" alt="{name}">{mark}</div>'
        f"<figcaption>{caption}</figcaption></figure>"
    )


def _picture(letter: str, path: Path | None, thumbnail: Thumbnail | None) -> str:
    caption = f"<b>{letter}</b> {as_text(path or '')}"
    if thumbnail is None:
        why = "Cannot be shown" if path and path.exists() else "Missing"
        return f'<figure><div class="absent">{why}</div><figcaption>{caption}</figcaption></figure>'
    address = _encoded(thumbnail.image, "webp", lossless=True, method=1, quality=25)
    if len(address) > _LARGEST_LOSSLESS * 4 / 3:
        address = _encoded(thumbnail.image, "webp", quality=90, method=2)
    return _figure(thumbnail.image, address, letter, f"{caption}<small>{as_text(thumbnail.description)}</small>")


def _heat(heat_map: HeatMap, label: str, mark: str = "") -> str:
    top = scale_top(float(np.percentile(heat_map.values, _TOP_PERCENTILE)))
    top_label = f"{top:g}" + " or more" * bool(heat_map.values.max() > top)
    image = Image.fromarray(quantise(heat_map.values / top, "8"))
    image.putpalette(_RAMP.tobytes())
    legend = html_scale(top_label)
    return _figure(image, _encoded(image, "png"), "Heat map", legend + as_text(heat_map.caption(label)), mark)


def _thumbnails(outcome: Outcome, method: Method) -> list[Thumbnail | None]:
    """A file that cannot be read costs only its own picture; the record says what is wrong with it."""
    first, second = outcome.paths
    if first and second and "error" not in outcome.record:
        with suppress(ColorpipeError):
            return [*thumbnails_of_pair((first, second), outcome.record["metric"], method)]
    found: list[Thumbnail | None] = [None, None]
    for side, path in enumerate(outcome.paths):
        with suppress(ColorpipeError):
            found[side] = thumbnail_alone(path, method.choices[side], method) if path else None
    return found


def figures(outcome: Outcome, method: Method) -> Iterator[str]:
    # A pipe has been read already, and opening it again would wait for ever.
    is_pipe = any(path and path.exists() and not path.is_file() for path in outcome.paths)
    yield from map(_picture, "AB", outcome.paths, [None, None] if is_pipe else _thumbnails(outcome, method))
    if not outcome.maps:
        return
    record, (colour, alpha), mark = outcome.record, outcome.maps, ""
    if record["max"]:
        x, y = colour.place_of(record["worst"]["x"], record["worst"]["y"])
        mark = f'<span class="ring" style="left:{x:.2%};top:{y:.2%}"></span>'
    yield _heat(colour, METRICS[record["metric"]].label, mark)
    if record["alpha"]["differs"]:
        yield _heat(alpha, "Alpha difference")
