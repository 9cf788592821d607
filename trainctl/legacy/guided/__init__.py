"""The learners that the coasting rule guides: it gives them inputs, and shapes their reward."""
