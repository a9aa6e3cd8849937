"""EXIF and XMP, parsed once, whatever the container."""
