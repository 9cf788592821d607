"""What surrounds a run: its config, folder, MLflow record, checkpoints and console."""
