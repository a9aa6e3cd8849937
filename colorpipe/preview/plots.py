"""The tone curve and the gamuts, as SVG."""

import math
from collections.abc import Sequence
from html import escape

import numpy as np

from ..colorimetry.cie import make_real
from ..devices.light import Light
from ..measure.ramp import scale_top
from ..models.base import Model
from ..profile.record import conditions_of
from ..utilities.planes import Array
from .views import Match

_SIDE, _LEFT, _TOP, _BOTTOM, _RIGHT = 300, 54, 30, 44, 16
_LEAST_LUMINANCE, _MOST_LUMINANCE = 1e-3, 100.0
_SLOPE_FROM = 0.02  # of white: the darkest grey that the slope is fitted on
_DOTS, _HUES = 900, 90
_SURFACE_STEPS = 64  # with fewer, a press has hues without a vivid sample, and its outline a notch


class _Axes:
    """A square plot whose two axes have the same range."""

    def __init__(self, title: str, x_label: str, y_label: str, ticks: Sequence[tuple[float, str]]) -> None:
        self._title, self._low, self._high = title, ticks[0][0], ticks[-1][0]
        self.parts = [f'<rect class="field" x="{_LEFT}" y="{_TOP}" width="{_SIDE}" height="{_SIDE}"/>']
        for value, label in ticks:
            x, y = self.place(value, value)
            self.parts.append(f'<path class="grid" d="M{x} {_TOP}v{_SIDE}M{_LEFT} {y}h{_SIDE}"/>')
            self.text(x, _TOP + _SIDE + 16, label)
            self.text(_LEFT - 5, y + 4, label, 'text-anchor="end"')
        self.text(_LEFT + _SIDE / 2, _TOP + _SIDE + 36, x_label)
        self.text(-_TOP - _SIDE / 2, 12, y_label, 'text-anchor="middle" transform="rotate(-90)"')
        self.text(_LEFT + _SIDE / 2, 18, title)

    def place(self, x: float, y: float) -> tuple[float, float]:
        across, up = (min(max((value - self._low) / (self._high - self._low), 0), 1) * _SIDE for value in (x, y))
        return round(_LEFT + across, 1), round(_TOP + _SIDE - up, 1)

    def text(self, x: float, y: float, text: str, attributes: str = 'text-anchor="middle"') -> None:
        self.parts.append(f'<text x="{x}" y="{y}" {attributes}>{escape(text)}</text>')

    def line(self, points: Array, style: str, legend: str, row: int) -> None:
        places = " ".join("{},{}".format(*self.place(x, y)) for x, y in points.T.tolist())
        y = _TOP + 14 + 16 * row
        self.parts.append(
            f'<polyline class="{style}" points="{places}"/><path class="{style}" d="M{_LEFT + 8} {y}h22"/>'
        )
        self.text(_LEFT + 36, y + 4, legend, "")

    def svg(self) -> str:
        box = f"0 0 {_LEFT + _SIDE + _RIGHT} {_TOP + _SIDE + _BOTTOM}"
        attributes = f'class="plot" viewBox="{box}" role="img" aria-label="{escape(self._title)}"'
        return f"<svg {attributes}>{''.join(self.parts)}</svg>"


def _grey_response(match: Match, luminances: Array) -> Array:
    """The base-10 logarithms of the luminance of greys, before and after."""
    steps = match.steps
    code = steps.trace_xyz(conditions_of(steps.plan.first.source).white_xyz[:, None] * luminances).code
    return np.log10([luminances, np.maximum(steps.plan.destination_light.decode(code)[1], 1e-9)])


def tone_curve(match: Match) -> str:
    plan = match.steps.plan
    brightest = min(plan.first.source_peak, _MOST_LUMINANCE)
    before, after = _grey_response(match, np.geomspace(_SLOPE_FROM, 1, 30))
    slope = np.polyfit(before, after, 1)[0]
    top = math.ceil(
        math.log10(max(brightest, min(plan.output_peak / plan.destination.luminance, _MOST_LUMINANCE))) - 0.01
    )
    ticks = [
        (float(power), f"{10.0**power:g}") for power in range(round(math.log10(_LEAST_LUMINANCE)), max(top, 0) + 1)
    ]
    labels = "Source luminance (white = 1, log scale)", "Destination luminance (white = 1, log scale)"
    axes = _Axes(f"Tone curve: slope {slope:.2f} from {_SLOPE_FROM:.0%} to white", *labels, ticks)
    curve = _grey_response(match, np.geomspace(_LEAST_LUMINANCE, brightest, 120))
    axes.line(curve[[0, 0]], "before", "unchanged", 0)
    axes.line(curve[:, curve[1] >= ticks[0][0]], "after", "rendered", 1)
    return axes.svg()


def _outline(light: Light, model: Model) -> Array:
    """The largest chroma at each hue, up to diffuse white."""
    seen = model.forward(make_real(light.surface(_SURFACE_STEPS, top=1.0)))
    sectors = (seen.h * _HUES / 360).astype(int)
    order = np.lexsort((seen.C, sectors))
    outermost = order[np.flatnonzero(np.diff(sectors[order], append=_HUES + 1))]
    return seen.opponents()[1:, np.append(outermost, outermost[0])]


def gamuts(match: Match) -> str:
    plan, source = match.steps.plan, match.source
    outlines = (
        _outline(plan.first.source_light, plan.first.source_model),
        _outline(plan.destination_light, plan.destination_model),
    )
    reach = scale_top(max(float(np.abs(outline).max()) for outline in outlines) * 1.05)
    ticks = [(share * reach, f"{share * reach:g}") for share in (-1, -0.5, 0, 0.5, 1)]
    axes = _Axes("Gamuts, with the picture's colours", "Green to red (C cos h)", "Blue to yellow (C sin h)", ticks)
    count = source.small.xyz.shape[1]
    chosen = np.random.default_rng(0).choice(count, min(count, _DOTS), replace=False)
    _, a, b = plan.first.source_model.forward(make_real(source.small.xyz[:, chosen])).opponents().tolist()
    for point, rgb in zip(zip(a, b, strict=True), source.look.reshape(-1, 3)[chosen], strict=True):
        x, y = axes.place(*point)
        axes.parts.append(f'<circle cx="{x}" cy="{y}" r="2" fill="#{rgb.tobytes().hex()}"/>')
    axes.line(outlines[0], "before", "source", 0)
    axes.line(outlines[1], "after", "destination", 1)
    return axes.svg()
