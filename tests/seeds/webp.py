"""WebP's chunks."""

import io

from jpeg_parts import NOISE, exif, packet
from PIL import Image


def seeds():
    image = Image.fromarray(NOISE[:8, :8])
    described = {"exif": exif({274: 6}), "xmp": packet(), "icc_profile": b"odd"}
    for options in ({}, described, {"save_all": True, "append_images": [image.rotate(90)]}):
        for lossless in (False, True):
            for source in (image, Image.merge("RGBA", [*image.split(), image.getchannel(0)])):
                file = io.BytesIO()
                source.save(file, "WEBP", lossless=lossless, **options)
                yield file.getvalue()
