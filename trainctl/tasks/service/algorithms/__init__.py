"""A module for each `algo` of the service task."""
