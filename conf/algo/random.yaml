# A random action at every decision.
name: random
_tasks_:
  cruise: trainctl.tasks.cruise.random.Random
  tracking: trainctl.tasks.tracking.random.Random
