"""Generating and selecting speed curves."""
