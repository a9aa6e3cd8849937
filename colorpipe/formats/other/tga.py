"""What a TGA's header and extension area say about its alpha, its gamma and its author."""

import io
import struct
from typing import BinaryIO

import numpy as np
from PIL import Image

from ...colorimetry.cie import D65_XY
from ...devices.base import Device
from ...devices.curves import Gamma
from ...devices.named import BT709
from ..common.header import bytes_at, set_texts
from ..picture import Alpha, Picture
from ..tagging import apply_tag, chromaticity_device, reject_tag

_FOOTER, _EXTENSION_BYTES = 26, 495
_ALPHAS = {3: Alpha.STRAIGHT, 4: Alpha.PREMULTIPLIED}  # the other types are data that is not alpha


def _extension(file: BinaryIO) -> bytes | None:
    """Empty where there is none, and None for a damaged one."""
    footer = bytes_at(file, max(0, file.seek(0, io.SEEK_END) - _FOOTER))
    start = int.from_bytes(footer[:4], "little")
    if not footer.endswith(b"TRUEVISION-XFILE.\0") or not start:
        return b""
    area = bytes_at(file, start, _EXTENSION_BYTES)
    return area if len(area) == _EXTENSION_BYTES and int.from_bytes(area[:2], "little") >= 494 else None


def alpha_of(image: Image.Image, file: BinaryIO) -> Alpha:
    """For a file whose pixels have room for alpha."""
    if area := _extension(file):
        return _ALPHAS.get(area[494], Alpha.NONE)
    header = bytes_at(file, 0, 18)
    is_declared, is_one_bit = bool(header[17] & 15), 16 in (header[7], header[16]) and image.mode != "LA"
    if is_declared != is_one_bit:
        return Alpha.STRAIGHT if is_declared else Alpha.NONE
    # Programs differ on an undeclared byte, and on which way round a single bit is: neither may hide everything.
    return Alpha.STRAIGHT if np.asarray(image.convert("RGBA").getchannel("A")).any() else Alpha.NONE


def describe(picture: Picture, file: BinaryIO) -> None:
    area, header = _extension(file), bytes_at(file, 0, 18)
    set_texts(picture, {"Title": bytes_at(file, 18, header[0])})
    if area is None:
        picture.warnings.append("its extension area is damaged, and is ignored")
    if not area:
        return
    lines = (area[start : start + 81].partition(b"\0")[0].strip() for start in range(43, 367, 81))
    set_texts(picture, {"Author": area[2:43], "Comment": b"\n".join(lines)})
    numerator, denominator, corrections = struct.unpack_from("<HHI", area, 478)
    if numerator and numerator == denominator:
        # The specification has 1 for "not corrected", and some programs have it for linear light.
        reject_tag(picture, "gamma", "1 may or may not mean linear light (--assume linear-srgb)")
    elif numerator and denominator:
        apply_tag(picture, "gamma", f"gamma {numerator / denominator:.3g}", lambda: _device(numerator / denominator))
    if corrections:
        picture.warnings.append("its colour correction curves are not applied")
    if area[494] == 2:
        picture.warnings.append("its extra channel, which it says is not alpha, is dropped")


def _device(gamma: float) -> Device:
    if not 0.1 <= gamma <= 10:
        raise ValueError(f"{gamma:g} cannot be right")
    gamma = max(gamma, 1 / gamma)  # some programs store the inverse
    return chromaticity_device(f"gamma {gamma:.3g}", BT709, D65_XY, Gamma(gamma))
