# @package _global_
# Chen et al.'s curves, and the best of them for each trip time. Add section=short_3 … long_5.
_task_: curves
algo:
  braking: at_limit  # a curve slows down only on entering a slower segment
  energy: kinetic  # ours: the gains in kinetic energy, since Eq. 13 as printed sums to zero
  selection: each_time
  time_step_s: 1  # ours: the paper has 0.1, and does not say how many curves it keeps in a step
  mode: balanced  # ours: it does not say how it ranks them. Energy and comfort count alike, as shares of their means
