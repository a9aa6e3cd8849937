# ISO 3664, condition T1, with the cut-sheet surround of CIECAM97s (CIE 131).
description: Transparency on a light box (ISO 3664 T1)
medium: slide
device: srgb
white: D50
luminance: 1270
surround: cut-sheet
