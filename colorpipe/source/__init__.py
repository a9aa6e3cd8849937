"""Which profile a file's pixels are in."""
