"""Following a speed curve from pictures."""
