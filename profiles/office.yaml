# ISO 3664 recommends 160 cd/m² for a colour monitor; the room is lit for ordinary work.
description: sRGB display in a lit office
device: srgb
luminance: 160
surround: average
