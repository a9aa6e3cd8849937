"""EXIF, XMP, IPTC and Photoshop's resources, parsed once, whatever the container."""
