"""Colour differences. This module imports no numpy, so that listing the names costs nothing."""

from typing import NamedTuple


class Metric(NamedTuple):
    label: str
    space: str  # a function of `spaces`
    distance: str = "euclidean"  # a function of `distances`
    is_spatial: bool = False  # images are blurred as the eye blurs them, before they are measured


METRICS = {
    "de2000": Metric("CIEDE2000", "cielab", "ciede2000"),
    "de76": Metric("CIELAB dE*ab", "cielab"),
    "de94": Metric("CIE94", "cielab", "cie94"),
    "cmc": Metric("CMC(2:1)", "cielab", "cmc"),
    "deuv": Metric("CIELUV dE*uv", "cieluv"),
    "cam16-ucs": Metric("CAM16-UCS", "cam16_ucs"),
    "itp": Metric("dE ITP", "itp"),
    "s-cielab": Metric("S-CIELAB", "cielab", is_spatial=True),
}

PPD_RANGE = (1, 500)
USUAL_PPD = 40.0  # pixels per degree: a 96 ppi screen at 60 cm
