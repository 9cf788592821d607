# Traction up to one speed and none after one position, both searched. The unlearned twin of ston, stod, itor and ppo.
name: hold_and_coast
_tasks_:
  cruise: trainctl:cruise/hold_and_coast
