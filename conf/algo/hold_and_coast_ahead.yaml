# Holds one speed, and coasts toward each lower limit and the mark. The unlearned twin of the unguided learners.
name: hold_and_coast_ahead
_tasks_:
  cruise: trainctl:cruise/hold_and_coast_ahead
