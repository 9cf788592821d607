"""Plans for the shielded train, and the controllers that drive them."""
