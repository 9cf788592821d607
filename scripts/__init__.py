"""Benchmarks and table makers. Run them from the checkout with `python -m scripts.NAME`."""
