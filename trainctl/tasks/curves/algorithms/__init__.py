"""A module for each `algo` of the curves task."""
