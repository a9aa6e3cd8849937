"""The preview as one self-contained HTML page. Every text from outside goes through `_text`."""

import base64
import io
import json
from collections.abc import Sequence
from html import escape
from pathlib import Path
from string import Template

import numpy as np
from PIL import Image

from ..formats.picture import Output
from ..formats.registry import WRITABLE
from ..measure.ramp import heat_colours
from ..profile.record import Profile
from ..profile.summary import in_words
from ..utilities.planes import Array
from ..utilities.samples import quantise
from ..utilities.text import printable
from .plots import gamuts, tone_curve
from .readings import readings
from .views import FILE, LOOK, MARK, PLAIN, Match, Place, difference_scale, source_title

_HERE = Path(__file__).parent
_STRIPE = 6  # pixels


def _text(value: object) -> str:
    return escape(printable(value))


def _address(data: bytes, kind: str) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"


def _encoded(pixels: Array, kind: str, profile: Profile, depth: str = "8", peak: float = 0) -> str:
    file, (height, width, _) = io.BytesIO(), pixels.shape
    output = Output(
        width, height, profile.device, depth, luminance=profile.luminance, peak=peak, display_peak=profile.peak
    )
    WRITABLE[kind].write(file, output, [pixels])
    return _address(file.getvalue(), kind)


def _overlay(outside: Array) -> str:
    """Stripes, so that the picture shows through and the mark cannot pass for one of its colours."""
    stripes = np.indices(outside.shape).sum(axis=0) % _STRIPE < _STRIPE // 2
    is_small = min(outside.shape) < 8 * _STRIPE
    image = Image.fromarray((outside & (stripes | is_small)).astype(np.uint8))
    image.putpalette([0, 0, 0, *MARK])
    file = io.BytesIO()
    image.save(file, "PNG", transparency=0, bits=1)
    return _address(file.getvalue(), "png")


class _Section:
    """The figures of one place."""

    def __init__(self, place: Place, title: str) -> None:
        self._place, self._title = place, title

    def _image(self, pixels: Array, name: str) -> str:
        address = _encoded(pixels, "jpeg", self._place.display)
        label = _text(f"{self._title}: {name[0].lower()}{name[1:]}")
        return f'<img class="view" alt="{label}" src="{address}">'

    def figure(self, pixels: Array, name: str, below: str = "") -> str:
        return f"<figure>{self._image(pixels, name)}<figcaption>{_text(name)}{below}</figcaption></figure>"

    def file_figure(self) -> str:
        place, hdr = self._place, ""
        profile = place.profile
        if profile.device.is_hdr and place.code is not None:
            address = _encoded(
                place.image(quantise(place.code, "10")),
                "avif",
                profile,
                "10",
                float(place.options.peak or profile.peak),
            )
            hdr = f'<source media="(dynamic-range: high)" type="image/avif" srcset="{address}">'
        note = (
            '<span class="hdr">, in HDR</span><span class="sdr">, tone-mapped: this screen is SDR</span>' if hdr else ""
        )
        grey = f"{place.surround:02x}" * 3
        return (
            f'<figure><div class="surround" style="background:#{grey}"><picture>{hdr}{self._image(place.file, FILE)}'
            f'</picture></div><figcaption>{FILE}, in its surround{note} <button class="full">Full screen</button>'
            "</figcaption></figure>"
        )


def _conditions_table(source: Profile, destination: Profile) -> str:
    first, second = in_words(source), in_words(destination)
    rows = (
        f'<tr><th scope="row">{key}</th><td>{_text(first.get(key, ""))}</td><td>{_text(second.get(key, ""))}</td></tr>'
        for key in first | second
    )
    return f"<table><thead><tr><td></td><th>Source</th><th>Destination</th></tr></thead>{''.join(rows)}</table>"


def _match_section(match: Match, top: float) -> str:
    section = _Section(match.place, match.title)
    ramp = ",".join(f"#{rgb.tobytes().hex()}" for rgb in heat_colours(np.linspace(0, 1, 9), 1))
    scale = f'<span class="scale">0<i style="background:linear-gradient(90deg,{ramp})"></i>{top:g} dE00</span>'
    marked = (
        f'<figure><div class="marked"><img class="under" alt=""><img class="overlay" '
        f'alt="Stripes over the colours that are out of gamut" src="{_overlay(match.outside)}"></div>'
        f"<figcaption>{match.outside_caption}</figcaption></figure>"
    )
    figures = [
        section.figure(match.place.look, LOOK),
        section.figure(match.plain, PLAIN),
        section.file_figure(),
        marked,
        section.figure(heat_colours(match.difference, top), match.difference_caption, below=scale),
    ]
    # Not `printable`: a name's control characters must stay, inside their quotes, for the command to work.
    command = escape(match.command.encode(errors="replace").decode())
    return (
        f'<section><h2>{_text(match.title)}</h2><div class="figures">{"".join(figures)}</div>'
        f'<div class="figures">{tone_curve(match)}{gamuts(match)}'
        f"{_conditions_table(match.source.profile, match.place.profile)}</div>"
        f'<pre tabindex="0"><code>{command}</code></pre></section>'
    )


def html_page(name: str, sources: Sequence[Place], matches: Sequence[Match]) -> bytes:
    places, top = [*sources, *(match.place for match in matches)], difference_scale(matches)
    titles = [*(source_title(source, sources) for source in sources), *(match.title for match in matches)]
    figures = ""
    for number, source in enumerate(sources):
        section = _Section(source, titles[number])
        figures += section.figure(source.look, LOOK if len(sources) == 1 else f"{LOOK} ({titles[number]})")
    figures += _Section(sources[0], "Source").file_figure()
    sections = [
        f'<section><h2>Source: {_text(sources[0].profile.name)}</h2><div class="figures">{figures}</div></section>'
    ]
    sections += [_match_section(match, top) for match in matches]
    data = {
        "width": sources[0].small.width,
        "height": sources[0].small.height,
        "places": [
            {"title": printable(title), **readings(place, len(places))}
            for title, place in zip(titles, places, strict=True)
        ],
    }
    page = Template((_HERE / "page.html").read_text(encoding="utf-8")).substitute(
        name=_text(name),
        display=_text(sources[0].display.name),
        sections="\n".join(sections),
        data=json.dumps(data).replace("<", "\\u003c"),
        style=(_HERE / "page.css").read_text(encoding="utf-8"),
        script=(_HERE / "page.js").read_text(encoding="utf-8"),
    )
    return page.encode()
