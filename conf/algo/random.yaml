# A random action at every decision.
name: random
_tasks_:
  cruise: trainctl.tasks.cruise.algorithms.random.Random
  tracking: trainctl.tasks.tracking.algorithms.random.Random
