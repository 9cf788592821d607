"""`trainctl show`: a line and a train, as they were read."""
