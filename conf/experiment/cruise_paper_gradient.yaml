# @package _global_
# Zhou et al.'s settings and their third case: uphill where the train accelerates, downhill where it brakes.
defaults:
  - cruise_paper
  - _self_
section:
  gradients_permille: [[0, 6], [239, 3], [639, -2], [1100, -6]]  # assumed: the paper shows only a picture
