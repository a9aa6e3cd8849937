"""XMP that points to other things in the file, such as a video after the picture. No output has those things."""

from xml.dom import XMLNS_NAMESPACE, minidom

from .xmp_tree import Property, attributes, children, fields, property_nodes, remove, text_of

VIDEO, DEPTH_MAP, SOUND = "motion photo video", "depth map", "sound recording"
CREDENTIALS = "C2PA manifest (Content Credentials)"
_GOOGLE = "http://ns.google.com/photos/"
CONTAINER = f"{_GOOGLE}1.0/container/"
_DYNAMIC_DEPTH = f"{_GOOGLE}dd/1.0/"
_VIDEO_FLAGS = ("MotionPhoto", "MicroVideo")  # the second is the older
_OPPO = "http://ns.oplus.com/photos/1.0/camera/"
# These hold their data in the property Data, or else describe a trailer.
_EMBEDDED = {
    f"{_GOOGLE}1.0/depthmap/": DEPTH_MAP,
    f"{_GOOGLE}1.0/image/": "second picture",
    f"{_GOOGLE}1.0/audio/": SOUND,
}
# Gain maps are spoken of where they are read.
_ITEMS = {"Primary": None, "GainMap": None, "MotionPhoto": VIDEO, "Depth": DEPTH_MAP, "Confidence": DEPTH_MAP}


def remove_pointers(rdf: minidom.Element, *, is_turned: bool) -> list[str]:
    """Returns the kinds of thing that they pointed to."""
    nodes = property_nodes(rdf)
    with_data = {node.namespaceURI for node in nodes if node.localName == "Data" and text_of(node)}
    kinds: list[str | None] = []
    for node in nodes:
        namespace, name = node.namespaceURI or "", node.localName or ""
        if name.startswith(_VIDEO_FLAGS) or (namespace == _OPPO and name.startswith(("OLivePhoto", "VideoLength"))):
            kinds.append(VIDEO if name in (*_VIDEO_FLAGS, "MicroVideoOffset") and text_of(node) != "0" else None)
        elif namespace == CONTAINER:
            kinds += _items(node)
        elif namespace.startswith(_DYNAMIC_DEPTH):
            kinds.append(DEPTH_MAP)
        elif kind := _EMBEDDED.get(namespace):
            if namespace in with_data and (kind == SOUND or not is_turned):
                continue
            kinds.append(kind)
        elif (namespace, name) == ("http://purl.org/dc/terms/", "provenance") and _is_manifest(text_of(node)):
            kinds.append(CREDENTIALS)
        else:
            continue
        remove(node)
    if any(kinds):
        _remove_declarations(rdf)
    return list(dict.fromkeys(filter(None, kinds)))


def _is_manifest(address: str) -> bool:
    return "jumbf" in address or "c2pa" in address or "/manifests/" in address


def _items(directory: Property) -> list[str | None]:
    meanings = [text_of(node) for node in fields(directory) if node.localName == "Semantic"]
    return [_ITEMS.get(meaning, "appended picture or data") for meaning in meanings]


def _remove_declarations(rdf: minidom.Element) -> None:
    """Galleries take a declaration as a sign, even one that nothing uses."""
    used = {each.namespaceURI for node in property_nodes(rdf) for each in (node, *fields(node))}
    for element in (rdf, *children(rdf)):
        for each in attributes(element):
            if each.namespaceURI == XMLNS_NAMESPACE and each.value.startswith(_GOOGLE) and each.value not in used:
                remove(each)
