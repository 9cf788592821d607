"""Runs side by side: a table grouped over seeds, overlaid curves, and the trade-off between three metrics."""
