"""What a TIFF page says of its colour."""

from collections.abc import Sequence

import numpy as np

from ...colorimetry.cie import D65, D65_XY
from ...devices.base import Device
from ...devices.curves import LINEAR, SRGB, Curve, Sampled
from ...devices.matrix import GrayDevice, MatrixDevice, primaries_matrix, rows_of
from ...devices.named import BT709, EQUAL_ENERGY_XYZ, RELATIVE_XYZ, recognise
from ..metadata.exif import apply_exif_space
from ..metadata.ifd import ICC_PROFILE, Directory, numbers
from ..picture import Picture
from ..tagging import apply_icc, apply_tag, reject_tag
from .directories import PageTags
from .lab import WHITE_POINT
from .photometric import Samples
from .photoshop import ICC_RESOURCE, PHOTOSHOP, resources
from .writers import is_from_libvips, is_from_photoshop

_TRANSFER_FUNCTION, _PRIMARIES, _TO_NITS = 301, 319, 37439
_COLORIMETRY = {WHITE_POINT: "WhitePoint", _PRIMARIES: "PrimaryChromaticities", _TRANSFER_FUNCTION: "TransferFunction"}
COLOUR_TAGS = {*_COLORIMETRY, _TO_NITS, ICC_PROFILE}
# libvips reaches white E by dividing X, Y and Z by those of D65, which no adaptation undoes exactly.
_LIBVIPS_XYZ = MatrixDevice("xyz as shares of D65", rows_of(np.diag(D65)), D65_XY, (LINEAR, LINEAR, LINEAR))


def read_colour(picture: Picture, samples: Samples, tags: PageTags) -> None:
    # libvips writes 1 where it knows nothing.
    if picture.depth in ("half", "float") and (nits := numbers(tags.values, _TO_NITS)[:1]) not in ([], [0], [1]):
        picture.tags.found.append(f"StoNits {nits[0]:g} cd/m²")
        picture.tags.luminance = nits[0]
    if samples.lab:
        description = "CIELAB under D65" if samples.lab.white == D65_XY else "CIELAB"
        apply_tag(picture, "CIELAB", description, lambda: RELATIVE_XYZ)
    elif samples.is_log:
        name = "LogLuv" if picture.channels == 3 else "LogL"
        is_scaled = numbers(tags.values, _TO_NITS) == [1] and is_from_libvips(tags)
        apply_tag(picture, name, name, lambda: _LIBVIPS_XYZ if is_scaled else EQUAL_ENERGY_XYZ)
    else:
        _read_profile(picture, tags)
        _read_colorimetry(picture, tags.values)


def _read_profile(picture: Picture, tags: PageTags) -> None:
    if ICC_PROFILE in tags.lost:
        reject_tag(picture, "ICC profile", "its tag is damaged, or points outside the data")
    if ICC_PROFILE in tags.values:
        apply_icc(picture, tags.data(ICC_PROFILE))
    elif profile := resources(tags.data(PHOTOSHOP)).get(ICC_RESOURCE):
        apply_icc(picture, profile)
    device = picture.tags.device
    if not isinstance(device, MatrixDevice | GrayDevice) or device.is_linear or device.is_hdr:
        return
    if picture.depth in ("half", "float") and is_from_photoshop(tags):
        picture.tags.device = recognise(device.with_curve(LINEAR))
        picture.warnings.append(
            f"Photoshop's 32-bit pictures are linear, so the curve of its profile ({device.name}) is not used; "
            "--assume DEVICE overrules that"
        )


def _read_colorimetry(picture: Picture, tags: Directory) -> None:
    present = [name for tag, name in _COLORIMETRY.items() if tag in tags]
    if picture.channels != 4 and (_TRANSFER_FUNCTION in tags or (_PRIMARIES in tags and picture.channels == 3)):
        # Cameras repeat Adobe RGB's chromaticities here, but leave its curve to EXIF.
        if _TRANSFER_FUNCTION not in tags and np.allclose(numbers(tags, _PRIMARIES)[2:3], [0.21]):
            apply_exif_space(picture, tags)
        apply_tag(picture, "TIFF colorimetry", ", ".join(present), lambda: _described_device(tags, picture.depth))
    if picture.tags.origin != "EXIF":
        apply_exif_space(picture, tags)


def _described_device(tags: Directory, depth: str) -> Device:
    """The device of TIFF 6.0's colorimetry tags; sRGB stands in for those that are absent."""
    white, corners = numbers(tags, WHITE_POINT) or list(D65_XY), numbers(tags, _PRIMARIES) or np.ravel(BT709).tolist()
    if len(white) != 2 or len(corners) != 6:
        raise ValueError("its chromaticities are damaged")
    red, green, blue = zip(corners[::2], corners[1::2], strict=True)
    matrix = primaries_matrix((red, green, blue), (white[0], white[1]))
    curves: Sequence[Curve] = [LINEAR if depth in ("half", "float") else SRGB] * 3
    if levels := numbers(tags, _TRANSFER_FUNCTION):
        light = np.reshape(levels, (1 if len(levels) % 3 else 3, -1)) / 65535
        if not ((np.diff(light) >= 0).all() and (light[:, -1] > light[:, 0]).all()):
            raise ValueError("its transfer function does not rise")
        curves = [Sampled(tuple(row)) for row in light.tolist()] * 3
    return recognise(
        MatrixDevice("TIFF colorimetry", rows_of(matrix), (white[0], white[1]), (curves[0], curves[1], curves[2]))
    )
