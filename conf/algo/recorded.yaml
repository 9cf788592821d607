# Scores a recorded drive from a CSV file: algo.path.
name: recorded
_tasks_:
  cruise: trainctl:cruise/recorded

path: ???
