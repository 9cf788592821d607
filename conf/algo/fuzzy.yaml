# Guo et al.'s fixed rule: more force when slow, less when fast.
name: fuzzy
_tasks_:
  tracking: trainctl:tracking/fuzzy
