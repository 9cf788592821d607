"""What a run leaves: its folder, its checkpoints, its MLflow record and its lines in the terminal."""
