# IEC 61966-2-1: 80 cd/m² and the device's own D65 white, in a dimly lit room.
description: sRGB display in a dim room
device: srgb
luminance: 80
surround: dim
