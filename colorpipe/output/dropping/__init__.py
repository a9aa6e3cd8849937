"""--drop. This imports nothing, so that a render without it loads only the names of the groups."""
