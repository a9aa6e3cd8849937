"""What goes into a file that is written."""
