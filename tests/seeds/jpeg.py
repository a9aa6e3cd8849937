"""JPEG's markers, scans and trailers."""

import imagecodecs
from jpeg_parts import NOISE, VIDEO, XMP, data_set, exif, jpeg, packet, resource, segment, with_segments
from PIL import Image


def seeds():
    kinds = [{}, {"mode": "L", "optimize": True}, {"mode": "CMYK"}, {"progressive": True}, {"restart_marker_blocks": 2}]
    plain = [jpeg(quality=5, **kind) for kind in kinds]
    plain.append(bytes(imagecodecs.jpeg8_encode(NOISE[:8, :8], lossless=True)))
    profile, digest = bytes(imagecodecs.cms_profile("srgb")), b"A" * 32
    extension = packet('photoshop:City="Oslo"')
    described = with_segments(
        *(segment(0xE1, b"Exif\0\0" + exif({274: 6, 34665: {40961: 1}}, order)) for order in "<>"),
        segment(0xE1, XMP + packet(f'photoshop:Credit="{digest.decode()}"')),
        segment(
            0xE1, b"http://ns.adobe.com/xmp/extension/\0" + digest + len(extension).to_bytes(4) + bytes(4) + extension
        ),
        segment(0xE2, b"ICC_PROFILE\0\1\2" + profile[:300]),
        segment(0xE2, b"ICC_PROFILE\0\2\2" + profile[300:], 2),
        segment(0xED, b"Photoshop 3.0\0" + resource(1028, data_set(80, b"Ada"))),
        segment(0xFE, b"A comment"),
        quality=5,
    )
    pair = jpeg(kind="MPO", quality=5, save_all=True, append_images=[Image.new("RGB", (8, 8))])
    spare = [data[:-2] + b"spare bytes" * 3 + ending for data in plain for ending in (b"", data[-2:])]
    return [*plain, *spare, described + VIDEO, pair]
