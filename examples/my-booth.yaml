description: Adobe RGB print in a viewing booth
extends: print
device: adobe-rgb
white: D50
illuminance: 1200 lx
flare: 0.5%
