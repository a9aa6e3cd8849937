"""Small JPEG files and their metadata, built from the specifications."""

import io
import struct

import numpy as np
from PIL import Image

NOISE = np.random.default_rng(1).integers(0, 256, (32, 48, 3), np.uint8)
XMP = b"http://ns.adobe.com/xap/1.0/\0"
VIDEO = b"\0\0\0\x18ftypmp42\0\0\0\0mp42isom" + b"\xff\xda\xff\xc4\0\1\xff\xd8 frames" * 9
CAMERA = 'xmlns:GCamera="http://ns.google.com/photos/1.0/camera/"'


def jpeg(mode="RGB", kind="JPEG", **options):
    file = io.BytesIO()
    Image.fromarray(NOISE).convert(mode).save(file, kind, **options)
    return file.getvalue()


def segment(marker, body, error=0):
    return struct.pack(">BBH", 0xFF, marker, len(body) + 2 + error) + body


def with_segments(*segments, **options):
    data = jpeg(**options)
    return data[:20] + b"".join(segments) + data[20:]  # after JFIF


def packet(attributes="", elements=""):
    return (
        '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
        '<rdf:Description rdf:about="" xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/" '
        f"{attributes}>{elements}</rdf:Description></rdf:RDF></x:xmpmeta>"
    ).encode()


def exif(tags, order="<"):
    """Without the prefix."""
    block = Image.Exif()
    block.endian = order
    block.update(tags)
    return block.tobytes()[6:]


def resource(number, data, name=b""):
    label = bytes([len(name)]) + name + bytes(1 - len(name) % 2)
    return b"8BIM" + number.to_bytes(2) + label + len(data).to_bytes(4) + data + bytes(len(data) % 2)


def path(*points):
    """A closed path of corners, each x and y as fractions of the sides."""
    knots = (struct.pack(">H6i", 2, *[int(y * 2**24), int(x * 2**24)] * 3) for x, y in points)
    return struct.pack(">H24x2H22x", 6, 0, len(points)) + b"".join(knots)


def data_set(number, text):
    return struct.pack(">3BH", 0x1C, 2, number, len(text)) + text
