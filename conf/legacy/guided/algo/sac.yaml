# Stands in for algo=sac in what was written for the guided learner; see trainctl/legacy/earlier_learners.py.
defaults:
  - sac_guided
