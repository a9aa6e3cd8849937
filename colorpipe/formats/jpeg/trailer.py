"""Names what follows a JPEG's first picture: more pictures, a motion photo's video, or bytes of no known kind."""

import contextlib
import re

from ..metadata import xmp
from ..metadata.xmp_pointers import DEPTH_MAP, SOUND, VIDEO
from ..picture import Picture
from .further_pictures import FurtherPicture, further_pictures
from .gain_map import is_gain_map
from .markers import APP1, START, XMP
from .segments import Segment, Structure, frame_of, payloads, read_segments, read_structure

_MOVIE = re.compile(rb"ftyp(?:mp4|iso|qt  |avc1|3gp|M4V|MSNV)")
# Samsung's trailer ends with its directory, and each of its parts starts with a name.
_SAMSUNG_END = b"SEFT"
_SAMSUNG_PARTS = {b"MotionPhoto_Data": VIDEO, b"DepthMap": DEPTH_MAP, b"SoundShot_": SOUND}
_AUXILIARY = re.compile(rb"ns\.apple\.com|[Dd]epth")
_FILLING = b"\0\xff\r\n "


def _present(data: bytes, segments: list[Segment]) -> list[FurtherPicture]:
    with contextlib.suppress(ValueError):  # the search for a gain map warns of a damaged list
        return [each for each in further_pictures(segments) if data.startswith(START, each.start)]
    return []


def sort_pictures(data: bytes, segments: list[Segment]) -> tuple[list[FurtherPicture], bool]:
    """The further pictures that are pages, as in MPO, and whether there are auxiliary ones, such as depth maps."""
    pages, has_auxiliary = [], False
    has_directory = any(xmp.CONTAINER.encode() in packet for packet in payloads(segments, APP1, XMP))
    for each in _present(data, segments):
        if each.is_view:
            pages.append(each)
        elif not each.is_thumbnail:
            with contextlib.suppress(ValueError):
                own = read_segments(data[each.start : each.end])
                if is_gain_map(own):
                    continue
                if any(map(_AUXILIARY.search, payloads(own, APP1, XMP))):
                    has_auxiliary = True
                elif not has_directory:  # which names its own items
                    pages.append(each)
    return pages, has_auxiliary


def name_trailer(picture: Picture, data: bytes, structure: Structure) -> None:
    start = max([structure.end, *(each.end for each in _present(data, structure.segments))])
    trailer = data[start:]
    is_samsung = trailer.endswith(_SAMSUNG_END)
    kinds = [kind for name, kind in _SAMSUNG_PARTS.items() if is_samsung and name in trailer]
    if _MOVIE.search(data, structure.end):
        kinds.append(VIDEO)
    picture.metadata.left_behind += dict.fromkeys(kinds)
    has_directory = b"/container/" in (picture.metadata.xmp or b"")
    is_explained = kinds or is_samsung or has_directory or picture.tags.has_gain_map or structure.segments[-1].lacks_end
    if not is_explained and trailer.strip(_FILLING) and not _is_preview(trailer.lstrip(_FILLING[:1]), picture):
        picture.warnings.append(f"the {len(trailer):,} bytes after its end are ignored")


def _is_preview(trailer: bytes, picture: Picture) -> bool:
    """Cameras append a smaller copy, which goes as thumbnails do."""
    try:
        structure = read_structure(trailer)
        frame = frame_of(structure.segments)
    except ValueError:
        return False
    return frame.width * frame.height < picture.width * picture.height and not trailer[structure.end :].strip(_FILLING)
