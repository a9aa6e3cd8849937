"""Read and correct XMP packets."""

from collections.abc import Mapping
from xml.dom import minidom
from xml.parsers.expat import ExpatError

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
COLORPIPE = "urn:colorpipe:xmp/"
GAIN_MAP = "http://ns.adobe.com/hdr-gain-map/1.0/"
APPLE_GAIN_MAP = "http://ns.apple.com/HDRGainMap/1.0/"
CONTAINER = "http://ns.google.com/photos/1.0/container/"
MAX_XMP_BYTES = 8_000_000
_TIFF = "http://ns.adobe.com/tiff/1.0/"
_EMPTY = f'<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="{RDF}"></rdf:RDF></x:xmpmeta>'.encode()
_BEGIN, _END = '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>', '<?xpacket end="w"?>'

# Properties that describe the old pixels or the old file; None stands for a whole namespace.
_STALE: dict[str, str | None] = {
    _TIFF: "ImageWidth ImageLength BitsPerSample Compression PhotometricInterpretation SamplesPerPixel WhitePoint "
    "PrimaryChromaticities TransferFunction YCbCrCoefficients YCbCrSubSampling YCbCrPositioning ReferenceBlackWhite",
    "http://ns.adobe.com/exif/1.0/": "ColorSpace Gamma PixelXDimension PixelYDimension",
    "http://cipa.jp/exif/1.0/": "Gamma InteroperabilityIndex",
    "http://ns.adobe.com/photoshop/1.0/": "ICCProfile ColorMode",
    "http://ns.adobe.com/xap/1.0/": "Thumbnails",
    "http://ns.adobe.com/xmp/note/": "HasExtendedXMP",
    "http://purl.org/dc/elements/1.1/": "format",
    **dict.fromkeys((COLORPIPE, GAIN_MAP, APPLE_GAIN_MAP, CONTAINER)),
}


def _parse(packet: bytes) -> minidom.Element:
    """The packet's rdf:RDF element. Raises ValueError if there is none to be had."""
    if len(packet) > MAX_XMP_BYTES:
        raise ValueError(f"it is larger than {MAX_XMP_BYTES // 10**6} MB")
    packet = packet.strip(b"\0 \t\r\n")
    if b"<!DOCTYPE" in packet or b"\0" in packet:
        raise ValueError("it is not plain UTF-8 XMP")  # entities could expand without bound
    try:
        return minidom.parseString(packet).getElementsByTagNameNS(RDF, "RDF")[0]
    except (ExpatError, LookupError, RecursionError) as error:
        raise ValueError("it is not well-formed XMP") from error


def _children(element: minidom.Element) -> list[minidom.Element]:
    return [node for node in element.childNodes if isinstance(node, minidom.Element)]


def _text(element: minidom.Element) -> str:
    return "".join(node.data for node in element.childNodes if isinstance(node, minidom.Text)).strip()


def properties(packet: bytes | None, namespace: str) -> dict[str, list[str]]:
    """A namespace's simple and list properties, whether written as attributes or as elements."""
    if not packet or namespace.encode() not in packet:
        return {}
    found = {}
    for description in _children(_parse(packet)):
        for (uri, name), value in description.attributes.itemsNS():
            if uri == namespace:
                found[str(name)] = [value]
        for element in _children(description):
            if element.namespaceURI == namespace:
                items = element.getElementsByTagNameNS(RDF, "li") or [element]
                found[str(element.localName)] = [_text(item) for item in items]
    return found


def _is_stale(namespace: str | None, name: str | None) -> bool:
    return namespace in _STALE and ((names := _STALE[namespace]) is None or name in names.split())


def _serialise(rdf: minidom.Element) -> bytes:
    root = rdf.parentNode if isinstance(rdf.parentNode, minidom.Element) else rdf
    try:
        return (_BEGIN + root.toxml() + _END).encode()
    except RecursionError as error:
        raise ValueError("it is nested too deeply") from error


def corrected(packet: bytes) -> bytes:
    """The packet without what a render makes untrue."""
    rdf = _parse(packet)
    for description in _children(rdf):
        for (uri, name), value in description.attributes.itemsNS():
            if _is_stale(uri, name) or value in (COLORPIPE, GAIN_MAP):  # readers take that declaration as a sign
                description.removeAttributeNS(uri, str(name))
            elif (uri, name) == (_TIFF, "Orientation") and (node := description.getAttributeNodeNS(uri, name)):
                node.value = "1"
        for element in _children(description):
            if _is_stale(element.namespaceURI, element.localName):
                description.removeChild(element)
            elif (element.namespaceURI, element.localName) == (_TIFF, "Orientation") and element.firstChild:
                element.firstChild.nodeValue = "1"
        if not _children(description) and not any(
            not name.startswith(("xmlns", "rdf:")) for name, _ in description.attributes.items()
        ):
            rdf.removeChild(description)
    return _serialise(rdf)


def with_properties(
    packet: bytes | None, prefix: str, namespace: str, values: Mapping[str, str], elements: str = ""
) -> bytes:
    """The packet with one more description; `elements` is XML of our own making to put inside it."""
    rdf = _parse(packet or _EMPTY)
    blank = f'<rdf:Description xmlns:rdf="{RDF}" rdf:about="" xmlns:{prefix}="{namespace}">{elements}</rdf:Description>'
    description = minidom.parseString(blank).documentElement
    assert description is not None
    if rdf.prefix == "rdf":
        description.removeAttribute("xmlns:rdf")
    for name, value in values.items():
        description.setAttributeNS(namespace, f"{prefix}:{name}", value)
    rdf.appendChild(description)
    return _serialise(rdf)
