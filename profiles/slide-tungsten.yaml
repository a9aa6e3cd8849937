# A tungsten-halogen projector behind its heat filter. In the dark, adaptation to so warm a light is
# incomplete, so the model's own formula (CIE 159) sets its degree.
description: Slide in a tungsten projector
extends: slide
white: 3900K
adaptation: auto
