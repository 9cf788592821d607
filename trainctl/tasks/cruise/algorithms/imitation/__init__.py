"""The learners that copy a teacher."""
