# A conventional ATO that holds a speed, or follows the reference.
name: pid
_tasks_:
  cruise: trainctl:cruise/pid
  tracking: trainctl:tracking/pid

# null takes the value tuned for the task and plant
proportional_gain: null
integral_gain: null
derivative_gain: null
