"""Run a pipeline over an image."""
