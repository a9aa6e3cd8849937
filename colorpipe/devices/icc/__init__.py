"""ICC profiles, read and written."""
