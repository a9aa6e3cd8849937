"""Code values to XYZ and back."""
