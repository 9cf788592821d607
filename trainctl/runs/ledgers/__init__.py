"""Reading and writing runs in an MLflow store."""
