"""Stopping at the platform doors."""
