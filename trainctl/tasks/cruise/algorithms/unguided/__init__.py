"""The learners that no rule helps."""
