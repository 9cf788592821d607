"""The unguided learners that learn only from fresh experience."""
