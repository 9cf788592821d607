# @package _global_
# The parking paper's first table: 50 trials of 10 entry speeds. For its second, add task.trial_speeds=100.
_task_: parking
task:
  trial_speeds: 10
