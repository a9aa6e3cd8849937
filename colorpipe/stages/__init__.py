"""What depends on a pixel's neighbours or on the whole picture. Each stage gives a picture, before the pipeline."""
