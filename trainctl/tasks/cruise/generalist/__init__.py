"""The generalist's inputs, policy and teaching."""
