description: Every key
extends: print
medium: display
device: {primaries: [[0.68, 0.32], [0.265, 0.69], [0.15, 0.06]], white: D65, transfer: 2.4}
white: 6000K
luminance: 120 cd/m2
surround: 0.05
adaptation: 0.9
peak: 120
black: 0.2
flare: 1%
background: 25
adapting_luminance: 30
ambient: {white: A, share: 0.1}
