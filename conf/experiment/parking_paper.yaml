# @package _global_
# The parking paper's first table: 50 trials of 10 entry speeds. For its second, add task.trial_speeds=100.
# Ours: the train, the noise, and the reward, which every balise earns by the stop's error. The paper's Eq. 13 asks for
# a distance to a balise at the moment of passing it. The deviation is that of the last interval, not of the next.
_task_: parking
task:
  trial_speeds: 10
  allowances: false
  # Ours: the paper gives none. These give the least mean error to random strategies on this platform.
  step_sizes: {fixed: 0.06, variable: 0.5, gradient: 1.7e-5, newton: 0.014}
_by_algo_:
  qla: {state: balise, exploration: 0.1, tie_break_per_m: 0}  # ε is ours: the paper says only that it is small
  fqla: {state: balise, exploration: 0.1}
