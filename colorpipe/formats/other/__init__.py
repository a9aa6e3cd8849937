"""The formats that have no folder of their own."""
