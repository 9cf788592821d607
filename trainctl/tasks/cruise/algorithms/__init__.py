"""A module for each `algo` of the cruise task."""
