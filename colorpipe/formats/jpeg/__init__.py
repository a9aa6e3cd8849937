"""JPEG, with or without a gain map."""
