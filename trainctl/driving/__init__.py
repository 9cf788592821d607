"""A shielded train on a journey."""
