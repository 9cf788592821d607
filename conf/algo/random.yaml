# A random action at every decision.
name: random
_tasks_:
  cruise: trainctl:cruise/random
  tracking: trainctl:tracking/random
