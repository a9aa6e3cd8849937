"""Bring colours into a device's gamut: one method for every pair of devices.

A device's own clip (each channel's, or the CLUT's of a printer) is smooth and keeps chroma, but it shifts hue and
flattens gradations. So it does the work, and two smooth corrections, worked out while planning, mend those faults.
"""
