"""A module for each `algo` of the tracking task."""
