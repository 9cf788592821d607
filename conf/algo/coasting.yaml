# A skilled driver: full traction, coast, brake, timed to arrive on time.
name: coasting
_tasks_:
  cruise: trainctl:cruise/coasting
