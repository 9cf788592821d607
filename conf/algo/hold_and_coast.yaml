# Traction up to one speed and none after one position, both searched. It does not look ahead.
name: hold_and_coast
_tasks_:
  cruise: trainctl:cruise/hold_and_coast
