# The same as sac_guided: without a guide, SAC does not learn to drive well.
defaults:
  - sac_guided
