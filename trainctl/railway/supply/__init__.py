"""A DC supply: substations, conductors, and the voltages that trains cause on them."""
