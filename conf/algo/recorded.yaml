# Scores a recorded drive from a CSV file: algo.path.
name: recorded
_tasks_:
  cruise: trainctl.tasks.cruise.algorithms.recorded.Recorded

path: ???
