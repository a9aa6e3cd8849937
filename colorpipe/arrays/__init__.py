"""For callers in Python: what `color` and `diff` do, and files, on arrays with channels last."""
