# Tries random sequences of strategies until one is good enough.
name: sosa
_tasks_:
  parking: trainctl:parking/sosa

trials: 50
threshold_cm: 5
