"""Learning algorithms. Nothing here knows about trains."""
