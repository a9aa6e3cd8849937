"""The headroom in an iPhone's maker note, by Apple's "Applying Apple HDR effect to your photos"."""

import io

from .ifd import EXIF_IFD, MAKER_NOTE, Layout, child, data_of, numbers, parse_block

_SIGNATURE, _ORDER, _DIRECTORY = b"Apple iOS\0", slice(12, 14), 14
_HEADROOM, _GAIN = 33, 48


def noted_headroom(exif: bytes | None) -> float | None:
    """In stops; None if the note is absent, damaged or does not say."""
    try:
        note = data_of(child(parse_block(exif or b"")[0], EXIF_IFD), MAKER_NOTE)
        if not note.startswith(_SIGNATURE):
            return None
        layout = Layout("<" if note[_ORDER] == b"II" else ">")
        tags = layout.read(io.BytesIO(note), _DIRECTORY, wanted=(_HEADROOM, _GAIN))
    except ValueError:
        return None
    if not (headroom := numbers(tags, _HEADROOM)):
        return None
    gain = (numbers(tags, _GAIN) or [0.0])[0]  # some iPhones leave it out; Skia takes 0 then
    if headroom[0] < 1:
        stops = 1.8 - 20 * gain if gain <= 0.01 else 1.601 - 0.101 * gain
    else:
        stops = 3.0 - 70 * gain if gain <= 0.01 else 2.303 - 0.303 * gain
    return max(stops, 0.0)
