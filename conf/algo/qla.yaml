# Q-learning over the five strategies, with a stepped reward.
name: qla
_tasks_:
  parking: trainctl:parking/qla

trials: 50
state: history  # the balise and the strategies so far; balise is the paper's
exploration: 1.0  # ε, which falls to 0
discount: 0.99
tie_break_per_m: 0.1  # of the error, taken from the reward; 0 is the paper's
