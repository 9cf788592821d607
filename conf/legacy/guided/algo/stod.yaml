# Stands in for algo=stod in what was written for the guided learner; see trainctl/legacy/earlier_learners.py.
defaults:
  - stod_guided
