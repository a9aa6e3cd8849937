# Scene-linear light with ITU-R BT.709 primaries, as OpenEXR assumes. 1 is diffuse white, at about the level
# of an overcast day. Highlights have no real bound: the peak lies above the largest half float.
description: Scene-linear light
device: linear-srgb
luminance: 1000
peak: 1e8
surround: average
