# SMPTE RP 431-2: 48 cd/m² and the projector's own greenish white, in a dark theatre.
description: Digital cinema projection
device: dci-p3
luminance: 48
surround: dark
