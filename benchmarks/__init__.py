"""Every quality and speed figure in the docs. Run `python -m benchmarks DATA`."""
