"""A module for each `algo` of the parking task."""
