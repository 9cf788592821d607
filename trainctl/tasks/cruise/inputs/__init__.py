"""What a policy sees: the built-in sets of inputs, and the list that joins them with a user's own."""
