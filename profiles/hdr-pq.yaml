# ITU-R BT.2100 PQ, with the reference white of BT.2408 on a 1000 cd/m² display.
description: HDR display (PQ) in a dim room
device: rec2100-pq
luminance: 203
peak: 1000
surround: dim
