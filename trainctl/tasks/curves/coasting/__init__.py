"""Curves that coast, under the physics of the train."""
