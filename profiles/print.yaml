# ISO 3664, condition P2: practical appraisal of prints.
description: Print under ordinary light (ISO 3664 P2)
medium: print
device: srgb
white: D50
illuminance: 500
surround: average
