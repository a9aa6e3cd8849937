# ITU-R BT.2100 HLG. On a 1000 cd/m² display a 75% signal is the reference white of BT.2408.
description: HDR display (HLG) in a dim room
extends: hdr-pq
device: rec2100-hlg
