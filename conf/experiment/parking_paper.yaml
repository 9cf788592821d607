# @package _global_
# The parking paper's first table: 50 trials of 10 entry speeds. For its second, add task.trial_speeds=100.
_task_: parking
task:
  trial_speeds: 10
  allowances: false
  # The paper gives none. These are from a random search on the default platform, and suit only that.
  step_sizes: {fixed: 0.14, variable: 7.1, gradient: 1.0e-7, newton: 0.12}
_by_algo_:
  qla: {tie_break_per_m: 0}
