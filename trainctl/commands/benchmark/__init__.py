"""`trainctl benchmark`: entrants drive the cases of a suite, and are scored against the least energy."""
