# @package _global_
# Chen et al.'s curves, which slow down only on entering a slower segment. Add section=short_3 … long_5.
_task_: curves
algo:
  braking: at_limit
  energy: kinetic
