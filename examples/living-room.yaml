description: Television in a living room, in the evening
extends: tv
luminance: 180 cd/m2
black: 0.15
surround: 0.05    # the wall behind it has a twentieth of the luminance of the screen's white
