# One command throughout: algo.command_mps2.
name: constant
_tasks_:
  cruise: trainctl:cruise/constant

command_mps2: 0.6  # positive is traction; the train's caps apply
