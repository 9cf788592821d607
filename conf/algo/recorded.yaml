# Scores a recorded drive from a CSV file: algo.path.
name: recorded
_tasks_:
  cruise: trainctl:cruise/recorded

path: ???
speed_unit: null  # mps, kmh or mph, for speeds that state no unit
max_gap_s: null  # the longest gap in a moving train's log; null is 10 s, or five of its usual intervals
