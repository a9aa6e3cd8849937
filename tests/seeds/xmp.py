"""XMP packets."""

import contextlib

from jpeg_parts import CAMERA, packet

from colorpipe.formats.metadata import xmp
from colorpipe.formats.metadata.xmp_parts import divided, merged

REGION = '<r:Area xmlns:r="http://www.metadataworkinggroup.com/schemas/regions/" r:x="0" r:y="1" r:w="1" r:h="1"/>'
LIST = "<photoshop:City><rdf:Bag><rdf:li>A &amp; B&#xA;<![CDATA[&]]></rdf:li></rdf:Bag></photoshop:City>"


def seeds():
    whole = packet(f'{CAMERA} GCamera:MotionPhoto="1" photoshop:ColorMode="3"', REGION + LIST)
    return [whole, whole[:-40], whole + b"left over", whole.decode().encode("utf-16")]


def read(data):
    merged([data, packet("", LIST), data], len)
    with contextlib.suppress(ValueError):
        xmp.properties(data, "http://ns.adobe.com/photoshop/1.0/")
        divided(xmp.with_properties(xmp.corrected(data, 6), "a", "b", {"c": "d"}), 300)
