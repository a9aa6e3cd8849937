# ITU-R BT.709 primaries, the BT.1886 curve, and the reference white and surround of BT.2035.
description: HD television in a dim room
device: rec709
luminance: 100
surround: dim
