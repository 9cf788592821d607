# Stands in for algo=ston in what was written for the guided learner; see trainctl/legacy/earlier_learners.py.
defaults:
  - ston_guided
