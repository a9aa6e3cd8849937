# The primaries of SMPTE EG 432-1, with the curve, white and conditions of IEC 61966-2-1.
description: Display P3 screen in a dim room
extends: srgb
device: display-p3
