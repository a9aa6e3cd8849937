"""What Photoshop's image resources (tag 34377) say of a TIFF file's pixels."""

from ..metadata.photoshop import read_resources

PHOTOSHOP, LAYERS, IPTC = 34377, 37724, 33723
_NAMES, _IDENTIFIERS = 1006, 1053
ICC_RESOURCE = 1039


def resources(block: bytes) -> dict[int, bytes]:
    return {resource.number: resource.data for resource in read_resources(block)}


def saved_channels(block: bytes, count: int) -> dict[int, str]:
    """The names of the selections and spot channels among `count` extra samples; none if the block tells of others."""
    found = resources(block)
    names: list[str] = []
    listing, identifiers = found.get(_NAMES, b""), found.get(_IDENTIFIERS, b"")
    while listing.strip(b"\0") and len(names) <= count:
        names.append(listing[1 : 1 + listing[0]].decode("mac-roman"))
        listing = listing[1 + listing[0] :]
    # The layers' transparency is listed too, with a name in the user's language and the identifier 0.
    return {
        index: name
        for index, name in enumerate(names if len(names) == count else [])
        if not name.lower().startswith("transp") and identifiers[4 * index : 4 * index + 4] != bytes(4)
    }
