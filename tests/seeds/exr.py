"""EXR files."""

import numpy as np
import OpenEXR
from exr_files import flat, part, saved, tiled


def seeds():
    named = {"arnold/color_space": "ACEScg", "adoptedNeutral": np.float32([0.3, 0.3]), "multiView": ["left", "right"]}
    described = {"chromaticities": (0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329), "xDensity": 72.0, "owner": "me"}
    return [
        saved(named, flat("r g b a", "right.:R G B", "Z")),
        saved({**described, "compression": OpenEXR.PIZ_COMPRESSION}, flat("Y RY BY")),
        saved({"colorInteropID": "lin_awg4", **tiled()}, flat("Layer.Combined.:R G B")),
        saved([part("depth", flat("Z"), view="left"), part("rgba", flat("R G B"), view="right")]),
    ]
