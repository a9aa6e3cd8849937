"""How different two pictures, or two folders of them, look."""
