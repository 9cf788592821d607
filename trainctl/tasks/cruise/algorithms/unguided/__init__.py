"""The learners that no rule helps. The guided ones of the same names lie one folder up."""
