"""The options that a picture settles."""

import math
from collections.abc import Callable
from dataclasses import replace

from ..options import Options, gain_of
from ..source.pixels import content_peak, measure_peak
from ..source.resolve import Source
from .metering import metered
from .survey import Survey


def _ceiling(source: Source, options: Options) -> float:
    """The most light that the tone mapping takes, in units of diffuse white."""
    profile = source.profile
    if not (profile.device.is_open_ended or profile.device.is_hdr):
        return profile.peak / profile.luminance
    if options.peak == "auto" or (not options.peak and (source.peak or source.may_outshine)):
        return math.inf  # that peak moves with the exposure
    return max(float(options.peak or profile.peak) / profile.luminance, 1)


def options_for(source: Source, options: Options, surveyed: Callable[[], Survey]) -> Options:
    """With the exposure and the peak as numbers: as given, measured, or from the file's metadata."""
    if options.exposure == "auto":
        options = replace(options, exposure=metered(surveyed(), _ceiling(source, options)))
    if options.peak == "auto":
        return replace(options, peak=measure_peak(source.picture, source.profile, gain_of(options)))
    return replace(options, peak=options.peak or content_peak(source, gain_of(options)))
