"""Many files at once: finding them, naming their outputs, running and reporting."""
