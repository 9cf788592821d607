# Stands in for algo=td3 in what was written for the guided learner; see trainctl/legacy/earlier_learners.py.
defaults:
  - td3_guided
