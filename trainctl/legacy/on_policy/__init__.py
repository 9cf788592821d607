"""`stod_on_policy` and `itor_on_policy`, which were called `stod` and `itor` in formats 3 and 4."""
