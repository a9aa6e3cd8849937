"""CIE arithmetic, and the whites that have names."""
