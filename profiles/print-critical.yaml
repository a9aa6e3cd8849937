# ISO 3664, condition P1: critical comparison of prints.
description: Print in a viewing booth (ISO 3664 P1)
extends: print
illuminance: 2000
