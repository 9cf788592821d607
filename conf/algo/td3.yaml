# The same as td3_guided: without a guide, TD3 does not learn to drive well.
defaults:
  - td3_guided
