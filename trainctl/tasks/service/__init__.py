"""Many trains on one DC supply."""
