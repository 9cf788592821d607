"""A sweep: its jobs, the study of one that optimises, and its summary."""
