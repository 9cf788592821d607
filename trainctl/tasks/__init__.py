"""The tasks: each holds its environment, controllers, indices and plots."""
