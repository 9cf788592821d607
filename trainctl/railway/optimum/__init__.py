"""The least-energy run and the shortest one."""
