"""The `section` and `train` config groups, in users' units, and their conversion to SI."""
