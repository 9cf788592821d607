"""A line from tables, as surveyors and researchers keep them."""
