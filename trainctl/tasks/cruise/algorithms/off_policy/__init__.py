"""The unguided learners that learn from a replay buffer. `learner.py` is what the five share."""
