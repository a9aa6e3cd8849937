"""CIECAM02 (CIE 159:2004): CIECAM16's forerunner, which adapts in one cone space and compresses in another."""

from ..colorimetry.cie import CAT02, HUNT_POINTER_ESTEVEZ
from .ciecam import RatioChromaCiecam


class Ciecam02(RatioChromaCiecam):
    adaptation_space = CAT02
    compression_space = HUNT_POINTER_ESTEVEZ
