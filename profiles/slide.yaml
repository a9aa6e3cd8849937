# The dark surround of CIE 159 for projected transparencies, with the D50 of ISO 3664.
# 150 cd/m² is the open-gate screen luminance of a good projector.
description: Slide projected in a dark room
medium: slide
device: srgb
white: D50
luminance: 150
surround: dark
