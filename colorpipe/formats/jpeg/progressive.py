"""Progressive JPEG, through Pillow: imagecodecs has no switch for it."""

import io
import threading

from PIL import Image, ImageFile

from ...utilities.planes import Array

_MODES = {1: "L", 3: "RGB", 4: "CMYK"}
_BUFFER_LOCK = threading.Lock()
_MOST_BYTES_A_SAMPLE, _BLOCK_SIDE, _LARGEST_BUFFER = 2, 16, 2**31 - 1


def encode_progressive(pixels: Array, quality: int, subsampling: str) -> bytes:
    """Pillow inverts inks itself, as Adobe's marker asks."""
    height, width, channels = pixels.shape
    image, stream = Image.frombytes(_MODES[channels], (width, height), pixels.data), io.BytesIO()
    # The whole stream must fit Pillow's buffer, which is too small for noise, and which only this global enlarges.
    needed = _MOST_BYTES_A_SAMPLE * channels * (width + _BLOCK_SIDE) * (height + _BLOCK_SIDE)
    with _BUFFER_LOCK:
        usual = ImageFile.MAXBLOCK
        ImageFile.MAXBLOCK = min(usual + needed, _LARGEST_BUFFER)
        try:
            image.save(stream, "JPEG", quality=quality, subsampling=":".join(subsampling), progressive=True)
        finally:
            ImageFile.MAXBLOCK = usual
    return stream.getvalue()
